package io.tapeline.ad;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;

/** The table of public operators, each with its counterpart in Commons Math where there is one. */
record Operator(String name, BinaryOperator<Ad> ours, BinaryOperator<DerivativeStructure> peer) {
    /** Those of release 0.1.0, which the stored file of version 1 is made of. */
    static final List<Operator> FIRST_RELEASE = List.of(
            new Operator("plus", Ad::plus, DerivativeStructure::add),
            new Operator("minus", Ad::minus, DerivativeStructure::subtract),
            new Operator("times", Ad::times, DerivativeStructure::multiply),
            new Operator("div", Ad::div, DerivativeStructure::divide),
            new Operator("pow", AdMath::pow, (x, y) -> x.pow(y)),
            new Operator("atan2", AdMath::atan2, (y, x) -> y.atan2(x)),
            new Operator(
                    "hypot",
                    AdMath::hypot,
                    (x, y) -> x.multiply(x).add(y.multiply(y)).sqrt()),
            new Operator("azmul", AdMath::azmul, DerivativeStructure::multiply),
            new Operator("min", AdMath::min, (x, y) -> x.getValue() <= y.getValue() ? x : y),
            new Operator("max", AdMath::max, (x, y) -> x.getValue() >= y.getValue() ? x : y),
            unary("unaryMinus", Ad::unaryMinus, DerivativeStructure::negate),
            unary("cube", x -> AdMath.pow(x, 3), x -> x.multiply(x).multiply(x)),
            unary("abs", AdMath::abs, DerivativeStructure::abs),
            unary("sign", AdMath::sign, DerivativeStructure::signum),
            unary("floor", AdMath::floor, DerivativeStructure::floor),
            unary("ceil", AdMath::ceil, DerivativeStructure::ceil),
            unary("rint", AdMath::rint, DerivativeStructure::rint),
            unary("stairs", Products.STAIRS::apply, x -> x.multiply(2).floor()),
            unary("sqrt", AdMath::sqrt, DerivativeStructure::sqrt),
            unary("cbrt", AdMath::cbrt, DerivativeStructure::cbrt),
            unary("exp", AdMath::exp, DerivativeStructure::exp),
            unary("expm1", AdMath::expm1, DerivativeStructure::expm1),
            unary("log", AdMath::log, DerivativeStructure::log),
            unary("log10", AdMath::log10, DerivativeStructure::log10),
            unary("log1p", AdMath::log1p, DerivativeStructure::log1p),
            unary("sin", AdMath::sin, DerivativeStructure::sin),
            unary("cos", AdMath::cos, DerivativeStructure::cos),
            unary("tan", AdMath::tan, DerivativeStructure::tan),
            unary("asin", AdMath::asin, DerivativeStructure::asin),
            unary("acos", AdMath::acos, DerivativeStructure::acos),
            unary("atan", AdMath::atan, DerivativeStructure::atan),
            unary("sinh", AdMath::sinh, DerivativeStructure::sinh),
            unary("cosh", AdMath::cosh, DerivativeStructure::cosh),
            unary("tanh", AdMath::tanh, DerivativeStructure::tanh),
            unary("asinh", AdMath::asinh, DerivativeStructure::asinh),
            unary("acosh", AdMath::acosh, DerivativeStructure::acosh),
            unary("atanh", AdMath::atanh, DerivativeStructure::atanh),
            unary("erf", AdMath::erf, Operator::peerErf),
            unary("erfc", AdMath::erfc, x -> peerErf(x).negate().add(1)));

    private static final List<Operator> LATER = List.of(
            unary("softplus", AdMath::softplus, x -> x.exp().log1p()),
            unary("sigmoid", AdMath::sigmoid, x -> x.negate().exp().add(1).reciprocal()),
            unary(
                    "logSigmoid",
                    AdMath::logSigmoid,
                    x -> x.negate().exp().log1p().negate()),
            unary("logGamma", AdMath::logGamma, Operator::peerLogGamma),
            unary("digamma", AdMath::digamma, Operator::peerDigamma),
            unary("normalLogCdf", AdMath::normalLogCdf, Operator::peerNormalLogCdf),
            new Operator("fmod", AdMath::fmod, (x, y) -> x.subtract(y.multiply(wholeQuotient(x, y, true)))),
            new Operator("remainder", AdMath::remainder, (x, y) -> x.subtract(y.multiply(wholeQuotient(x, y, false)))));

    static final List<Operator> ALL = Stream.of(FIRST_RELEASE, LATER, CompositeOperators.ALL)
            .flatMap(List::stream)
            .toList();

    static Operator named(String name) {
        return ALL.stream().filter(op -> op.name.equals(name)).findFirst().orElseThrow();
    }

    static Operator unary(String name, UnaryOperator<Ad> ours, UnaryOperator<DerivativeStructure> peer) {
        return new Operator(name, (x, y) -> ours.apply(x), (x, y) -> peer.apply(x));
    }

    /** To second order. */
    private static DerivativeStructure peerErf(DerivativeStructure x) {
        double at = x.getValue();
        double slope = 2 / Math.sqrt(Math.PI) * Math.exp(-at * at);
        return x.compose(org.apache.commons.math3.special.Erf.erf(at), slope, -2 * at * slope);
    }

    private static DerivativeStructure peerNormalLogCdf(DerivativeStructure x) {
        double at = x.getValue();
        double density = Math.exp(-at * at / 2) / Math.sqrt(2 * Math.PI);
        return x.compose(org.apache.commons.math3.special.Erf.erfc(-at / Math.sqrt(2)) / 2, density, -at * density)
                .log();
    }

    /** By Γ(x + 1) = x Γ(x), up to where four terms of Stirling's series are enough. */
    private static DerivativeStructure peerLogGamma(DerivativeStructure x) {
        if (x.getValue() < 25) {
            return peerLogGamma(x.add(1)).subtract(x.abs().log());
        }
        return x.subtract(0.5)
                .multiply(x.log())
                .subtract(x)
                .add(Math.log(2 * Math.PI) / 2)
                .add(x.pow(-1).divide(12).subtract(x.pow(-3).divide(360)))
                .add(x.pow(-5).divide(1260).subtract(x.pow(-7).divide(1680)));
    }

    private static DerivativeStructure peerDigamma(DerivativeStructure x) {
        if (x.getValue() < 25) {
            return peerDigamma(x.add(1)).subtract(x.reciprocal());
        }
        return x.log()
                .subtract(x.pow(-1).divide(2))
                .subtract(x.pow(-2).divide(12).subtract(x.pow(-4).divide(120)))
                .subtract(x.pow(-6).divide(252).subtract(x.pow(-8).divide(240)));
    }

    /** NaN near a jump, where rounding could decide. */
    private static double wholeQuotient(DerivativeStructure x, DerivativeStructure y, boolean towardsZero) {
        double quotient = x.getValue() / y.getValue();
        boolean nearJump = Math.abs(2 * quotient - Math.rint(2 * quotient)) < 1e-6;
        return nearJump ? Double.NaN : towardsZero ? (double) (long) quotient : Math.rint(quotient);
    }

    @Override
    public String toString() {
        return name;
    }
}
