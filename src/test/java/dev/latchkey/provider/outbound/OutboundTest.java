package dev.latchkey.provider.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latchkey.config.Environment;
import dev.latchkey.config.Settings;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.StandIn;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutboundTest {
    private final Vertx vertx = Vertx.vertx();
    private final StandIn server = new StandIn().on("/ok", request -> StandIn.Reply.html("fine"));

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        server.close();
        vertx.close();
    }

    private OutboundReply get(String allowed, String url) {
        return new Outbound(vertx, Settings.from(new Environment(Map.of("LATCHKEY_OUTBOUND_ALLOW", allowed), folder)))
                .send(Owner.SERVER, OutboundRequest.get(new WebUrl(url)));
    }

    @Test
    void aNameIsJudgedByItsAddress() {
        String byName = server.url("/ok").replace("127.0.0.1", "localhost");
        assertThatThrownBy(() -> get("", byName))
                .isInstanceOf(OutboundFailure.class)
                .hasMessageContaining("public address");
        assertThat(server.requests("/ok")).isEmpty();

        assertThat(get("127.0.0.1", byName).body()).isEqualTo("fine");
        assertThat(server.requests("/ok").get(0).header("Host")).startsWith("localhost:");
    }

    @Test
    void redirectsAreNotFollowedAndRepliesAreCapped() {
        server.on("/moved", request -> StandIn.Reply.redirect(server.url("/ok")))
                .on("/huge", request -> StandIn.Reply.html("x".repeat(300_000)));

        assertThat(get("127.0.0.1", server.url("/moved")).status()).isEqualTo(302);
        assertThat(server.requests("/ok")).isEmpty();
        assertThatThrownBy(() -> get("127.0.0.1", server.url("/huge"))).hasMessageContaining("256 KiB");
    }

    @Test
    void noInterimStatusIsFinal() throws IOException {
        try (SocketServer slow = new SocketServer(socket -> {
            String request = SocketServer.readLine(socket);
            for (String status : request.split("[/ ]+", -1)[1].split(",", -1)) {
                SocketServer.write(socket, "HTTP/1.1 " + status + " Wait\r\n\r\n");
            }
            SocketServer.write(socket, "HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\nfine");
            SocketServer.hang(socket);
        })) {
            String url = "http://127.0.0.1:" + slow.port();
            OutboundReply reply = get("127.0.0.1", url + "/102,100,102,103,199");

            assertThat(reply.status() + " " + reply.body()).isEqualTo("200 fine");
            assertThatThrownBy(() -> get("127.0.0.1", url + "/101")).hasMessageContaining("switched protocols");
        }
    }
}
