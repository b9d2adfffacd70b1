package dev.latchkey.provider.database;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.CombinedChannelDuplexHandler;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.net.ProtocolException;
import java.util.List;

/**
 * libpq's channel_binding=require. The driver binds SCRAM to the TLS channel when the server offers that, but would also
 * send the password to a server that asks for it, or take one that asks for nothing. This lets a login through only as
 * SCRAM-SHA-256-PLUS (PostgreSQL manual, "SASL Authentication"), whose proof the driver checks.
 */
final class ChannelBindingGuard
        extends CombinedChannelDuplexHandler<ChannelBindingGuard.FromServer, ChannelBindingGuard.ToServer> {
    private static final int HEADER_BYTES = 5;

    ChannelBindingGuard() {
        super(new FromServer(), new ToServer());
    }

    private static ProtocolException unbound() {
        return new ProtocolException("channel binding is required, but the server logs in without it");
    }

    /** Passes errors, and AuthenticationSASL, SASLContinue and SASLFinal in that order. After those, all. */
    static final class FromServer extends ByteToMessageDecoder {
        private static final int SASL = 10;
        private static final int SASL_FINAL = 12;
        private static final int MAX_LOGIN_MESSAGE_BYTES = 65_536;

        private boolean answeredSslRequest;
        private int expected = SASL;

        @Override
        protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws ProtocolException {
            if (!answeredSslRequest || expected > SASL_FINAL) {
                answeredSslRequest = true;
                out.add(in.readRetainedSlice(in.readableBytes()));
                return;
            }
            if (in.readableBytes() < HEADER_BYTES + Integer.BYTES) {
                return;
            }
            byte type = in.getByte(in.readerIndex());
            int length = in.getInt(in.readerIndex() + 1);
            boolean next = type == 'R' && in.getInt(in.readerIndex() + HEADER_BYTES) == expected;
            if ((!next && type != 'E') || length < 2 * Integer.BYTES || length > MAX_LOGIN_MESSAGE_BYTES) {
                in.skipBytes(in.readableBytes());
                throw unbound();
            }
            if (in.readableBytes() > length) {
                expected += next ? 1 : 0;
                out.add(in.readRetainedSlice(length + 1));
            }
        }
    }

    /** The client's first answer names the mechanism that it has chosen. */
    static final class ToServer extends ChannelOutboundHandlerAdapter {
        private static final String MECHANISM = "SCRAM-SHA-256-PLUS\0";

        private boolean chosen;

        @Override
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
            if (!chosen
                    && message instanceof ByteBuf bytes
                    && bytes.isReadable()
                    && bytes.getByte(bytes.readerIndex()) == 'p') {
                if (!bytes.toString(US_ASCII).startsWith(MECHANISM, HEADER_BYTES)) {
                    bytes.release();
                    context.fireExceptionCaught(unbound());
                    return;
                }
                chosen = true;
            }
            var unused = context.write(message, promise);
        }
    }
}
