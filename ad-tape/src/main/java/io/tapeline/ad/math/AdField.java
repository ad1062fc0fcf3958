package io.tapeline.ad.math;

import org.apache.commons.math3.Field;

/** The field of {@link AdElement}. */
enum AdField implements Field<AdElement> {
    INSTANCE;

    @Override
    public AdElement getZero() {
        return AdElement.of(0);
    }

    @Override
    public AdElement getOne() {
        return AdElement.of(1);
    }

    @Override
    public Class<AdElement> getRuntimeClass() {
        return AdElement.class;
    }
}
