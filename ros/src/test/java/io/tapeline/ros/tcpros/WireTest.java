package io.tapeline.ros.tcpros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WireTest {
    private static InputStream bytes(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void valuesSurviveXmlRpc() throws IOException {
        List<Object> value = List.of(1, "a<&>ü", 2.5, true, List.of(List.of(), ""));

        assertThat(XmlRpc.read(new ByteArrayInputStream(XmlRpc.response(value))).arguments())
                .containsExactly(value);
    }

    @Test
    void theParserTakesNoEntitiesAndNoEndlessNesting(@TempDir Path folder) throws IOException {
        URI file = Files.writeString(folder.resolve("name"), "getPid").toUri();
        String call =
                "<!DOCTYPE a [<!ENTITY e SYSTEM '" + file + "'>]><methodCall><methodName>&e;</methodName></methodCall>";

        assertThatThrownBy(() -> XmlRpc.read(bytes(call)))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("DOCTYPE");
        assertThatThrownBy(() -> XmlRpc.read(bytes("<a>".repeat(9000) + "</a>".repeat(9000))))
                .isInstanceOf(IOException.class);
    }

    @Test
    void aSpoiltConnectionHeaderIsReadOrRefused() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Frames.writeHeader(out, Map.of("topic", "/a", "md5sum", "x=y"));
        assertThat(Frames.readHeader(new ByteArrayInputStream(out.toByteArray())))
                .isEqualTo(Map.of("topic", "/a", "md5sum", "x=y"));

        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 2000; i++) {
            byte[] spoilt = out.toByteArray();
            spoilt[random.nextInt(spoilt.length)] = (byte) random.nextInt();
            try {
                Frames.readHeader(new ByteArrayInputStream(spoilt));
            } catch (IOException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 1800);
    }
}
