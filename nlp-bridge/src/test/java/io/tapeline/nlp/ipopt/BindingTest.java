package io.tapeline.nlp.ipopt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Platform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BindingTest {
    @ParameterizedTest
    @CsvSource({
        "Linux,apt install,libipopt.so.3",
        "Mac OS X,brew install,libipopt.dylib",
        "Windows 11,conda,ipopt-3.dll"
    })
    void aMissingLibraryComesWithTheWayToInstallIt(String system, String advice, String file) {
        assertThatThrownBy(() -> IpoptLibrary.find("/no/such/libipopt.so", system))
                .hasMessageContainingAll("/no/such/libipopt.so", advice, "tapeline.ipopt");
        assertThat(IpoptLibrary.candidates(system)).contains(file);
    }

    @Test
    void anotherLibraryIsNotTakenForIpopt() {
        assertThatThrownBy(() -> IpoptLibrary.find(Platform.C_LIBRARY_NAME, "Linux"))
                .hasMessageContaining("IpoptSolve");
    }
}
