package dev.latchkey.provider.outbound;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.impl.HttpClientConnection;
import java.net.ProtocolException;

/** RFC 9110 section 15.2: any number of 1xx replies may precede the final one. Vert.x knows that only of 100 and 103. */
final class InterimReplies extends ChannelInboundHandlerAdapter {
    private boolean skipping;

    private InterimReplies() {}

    static void skipOn(HttpConnection connection) {
        ChannelHandlerContext reader = ((HttpClientConnection) connection).channelHandlerContext();
        ChannelPipeline pipeline = reader.pipeline();
        if (pipeline.get(InterimReplies.class) == null) {
            pipeline.addBefore(reader.name(), "interim-replies", new InterimReplies());
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpResponse head && head.decoderResult().isSuccess()) {
            skipping = head.status().codeClass() == HttpStatusClass.INFORMATIONAL;
            // No HTTP follows this one.
            if (head.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
                context.fireExceptionCaught(new ProtocolException("the server switched protocols unasked"));
                var unused = context.close();
            }
        }
        if (skipping) {
            skipping = !(message instanceof LastHttpContent);
            ReferenceCountUtil.release(message);
        } else {
            context.fireChannelRead(message);
        }
    }
}
