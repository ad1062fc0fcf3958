package io.tapeline.benchmarks.speed;

import io.tapeline.ad.Ad;
import io.tapeline.ad.AdMath;
import org.apache.commons.math3.Field;
import org.apache.commons.math3.RealFieldElement;
import org.apache.commons.math3.util.MathArrays;

/** The operations that the tests need, so that one text of each serves Tapeline and Commons Math. */
interface Arithmetic<T> {
    Arithmetic<Ad> AD = new Arithmetic<>() {
        @Override
        public Ad[] array(int length) {
            return new Ad[length];
        }

        @Override
        public Ad constant(double value) {
            return Ad.constant(value);
        }

        @Override
        public Ad plus(Ad a, Ad b) {
            return a.plus(b);
        }

        @Override
        public Ad minus(Ad a, Ad b) {
            return a.minus(b);
        }

        @Override
        public Ad times(Ad a, Ad b) {
            return a.times(b);
        }

        @Override
        public Ad scaled(Ad a, double factor) {
            return a.times(factor);
        }

        @Override
        public Ad div(Ad a, Ad b) {
            return a.div(b);
        }

        @Override
        public Ad abs(Ad a) {
            return AdMath.abs(a);
        }

        @Override
        public Ad exp(Ad a) {
            return AdMath.exp(a);
        }

        @Override
        public boolean less(Ad a, Ad b) {
            return a.lessThan(b);
        }
    };

    static <T extends RealFieldElement<T>> Arithmetic<T> of(Field<T> field) {
        return new Arithmetic<>() {
            @Override
            public T[] array(int length) {
                return MathArrays.buildArray(field, length);
            }

            @Override
            public T constant(double value) {
                return field.getZero().add(value);
            }

            @Override
            public T plus(T a, T b) {
                return a.add(b);
            }

            @Override
            public T minus(T a, T b) {
                return a.subtract(b);
            }

            @Override
            public T times(T a, T b) {
                return a.multiply(b);
            }

            @Override
            public T scaled(T a, double factor) {
                return a.multiply(factor);
            }

            @Override
            public T div(T a, T b) {
                return a.divide(b);
            }

            @Override
            public T abs(T a) {
                return constant(Math.abs(a.getReal()));
            } // only ever compared

            @Override
            public T exp(T a) {
                return a.exp();
            }

            @Override
            public boolean less(T a, T b) {
                return a.getReal() < b.getReal();
            }
        };
    }

    T[] array(int length);

    T constant(double value);

    T plus(T a, T b);

    T minus(T a, T b);

    T times(T a, T b);

    T scaled(T a, double factor);

    T div(T a, T b);

    T abs(T a);

    T exp(T a);

    boolean less(T a, T b);
}
