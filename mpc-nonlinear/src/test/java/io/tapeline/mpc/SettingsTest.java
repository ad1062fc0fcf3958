package io.tapeline.mpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.mpc.kinematic.CteModel;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.mpc.simulation.SimulationSettings;
import org.junit.jupiter.api.Test;

class SettingsTest {
    private static final Settings DEFAULTS = KinematicSettings.defaults();

    @Test
    void keysAndChoicesTakeAnyLetterCase() {
        Settings changed = DEFAULTS.with("FIT_POINTS", 7.0).with("cte_model", "CLASSIC");
        assertThat(changed.get(KinematicSettings.FIT_POINTS)).isEqualTo(7);
        assertThat(changed.get(KinematicSettings.CTE_MODEL)).isEqualTo(CteModel.CLASSIC);
        assertThat(DEFAULTS.get(KinematicSettings.FIT_POINTS)).isEqualTo(12);
    }

    @Test
    void aBadValueComesWithWhatIsAllowed() {
        assertThatThrownBy(() -> DEFAULTS.with("N", 2.5))
                .hasMessage("N is 2.5, but must be a whole number from 2 to 10000");
        assertThatThrownBy(() -> DEFAULTS.with(KinematicSettings.DT, Double.NaN))
                .hasMessageContaining("from 0.001 to 10");
        assertThatThrownBy(() -> DEFAULTS.get(SimulationSettings.MAX_ERROR)).hasMessageContaining("another controller");
    }
}
