package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.cli.input.Waypoints;
import io.tapeline.cli.link.SimulatorServer;
import io.tapeline.mpc.kinematic.KinematicSettings;
import java.net.InetSocketAddress;
import org.java_websocket.WebSocketImpl;
import org.java_websocket.drafts.Draft;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class SimulatorServerTest {
    @Test
    void sendsAReplyWhoseWriteDemandWasLost() throws InterruptedException {
        try (SimulatorServer server = new SimulatorServer(
                new InetSocketAddress("127.0.0.1", 0),
                KinematicSettings.defaults(),
                Waypoints::route,
                0,
                message -> {})) {
            server.listen();
            try (SimulatorClient client = new SimulatorClient(server.getPort())) {
                assertThat(client.ask("2")).isEqualTo("3");
                WebSocketImpl socket =
                        (WebSocketImpl) server.getConnections().iterator().next();
                Draft draft = socket.getDraft();
                // Many times, since the write of the reply before may take one along.
                for (int i = 0; i < 20; i++) {
                    socket.outQueue.add(draft.createBinaryFrame(
                            draft.createFrames("reply " + i, false).get(0)));
                    assertThat(client.receive()).isEqualTo("reply " + i);
                }
            }
        }
    }
}
