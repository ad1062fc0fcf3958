package io.tapeline.cli.link;

import java.util.List;
import org.java_websocket.WebSocketImpl;
import org.java_websocket.drafts.Draft;
import org.java_websocket.drafts.Draft_6455;
import org.java_websocket.exceptions.InvalidDataException;
import org.java_websocket.exceptions.LimitExceededException;
import org.java_websocket.framing.DataFrame;
import org.java_websocket.framing.Framedata;
import org.java_websocket.protocols.Protocol;

/**
 * WebSocket with a limit on a message's size. The library's own limit is not checked at a message's middle fragments.
 */
final class CappedDraft extends Draft_6455 {
    private static final int MAX_BYTES = 1 << 16;

    private int bytes;

    CappedDraft() {
        super(List.of(), List.of(new Protocol("")), MAX_BYTES);
    }

    @Override
    public Draft copyInstance() {
        return new CappedDraft();
    }

    @Override
    public void processFrame(WebSocketImpl socket, Framedata frame) throws InvalidDataException {
        if (frame instanceof DataFrame) {
            bytes += Math.max(1, frame.getPayloadData().remaining()); // an empty fragment takes memory too
            if (bytes > MAX_BYTES) {
                throw new LimitExceededException(MAX_BYTES);
            }
            bytes = frame.isFin() ? 0 : bytes;
        }
        super.processFrame(socket, frame);
    }
}
