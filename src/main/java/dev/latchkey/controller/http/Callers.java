package dev.latchkey.controller.http;

import dev.latchkey.config.Settings;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Works out where a request came from. */
@Singleton
public class Callers {
    public static final String VISITOR_HEADER = "Latchkey-Visitor-IP";
    static final String REQUEST_ID_HEADER = "X-Request-Id";

    private static final String KEY = Caller.class.getName();
    private static final Pattern REQUEST_ID = Pattern.compile("[A-Za-z0-9._-]{8,64}");
    /** Some proxies write the port too, as in 192.0.2.1:4711 or [2001:db8::1]:4711. */
    private static final Pattern WITH_PORT = Pattern.compile("^(?:\\[(.*)](?::[0-9]+)?|([0-9.]+):[0-9]+)$");

    private static final int MAX_USER_AGENT = 300;

    private final Settings settings;

    Callers(Settings settings) {
        this.settings = settings;
    }

    public static Caller of(RoutingContext http) {
        return http.get(KEY);
    }

    /** Who is behind a client that has just authenticated. For the rest of the request, that is the caller. */
    public static Caller behind(RoutingContext http, Client client) {
        if (!client.isBackend()) {
            return of(http);
        }
        MultiMap headers = http.request().headers();
        IpAddress visitor = headers.contains(VISITOR_HEADER)
                ? InvalidValue.ifValid(() -> new IpAddress(
                                String.join(",", headers.getAll(VISITOR_HEADER)).strip()))
                        .orElseThrow(() -> Refusal.invalid(
                                VISITOR_HEADER, "must be one IP address, without a port, such as 192.0.2.1"))
                : null;
        Caller caller = of(http).throughBackend(visitor);
        http.put(KEY, caller);
        return caller;
    }

    Caller identify(RoutingContext http) {
        HttpServerRequest request = http.request();
        String userAgent = request.getHeader("User-Agent");
        String givenId = request.getHeader(REQUEST_ID_HEADER);
        Caller caller = new Caller(
                Actor.VISITOR,
                addressOf(request),
                userAgent == null ? null : TypedText.printable(userAgent, MAX_USER_AGENT),
                givenId != null && REQUEST_ID.matcher(givenId).matches()
                        ? givenId
                        : "req_" + Long.toHexString(ThreadLocalRandom.current().nextLong()),
                null,
                null);
        http.put(KEY, caller);
        return caller;
    }

    /** Follows X-Forwarded-For from the right, for as long as the one who wrote each entry is a trusted proxy. */
    private IpAddress addressOf(HttpServerRequest request) {
        String peer = request.remoteAddress().hostAddress();
        int zone = peer.indexOf('%');
        IpAddress address = new IpAddress(zone < 0 ? peer : peer.substring(0, zone));
        if (!settings.trustedProxies().contains(address)) {
            return address;
        }
        String[] hops =
                String.join(",", request.headers().getAll("X-Forwarded-For")).split(",", -1);
        for (int i = hops.length - 1; i >= 0 && settings.trustedProxies().contains(address); i--) {
            String hop = WITH_PORT.matcher(hops[i].strip()).replaceFirst("$1$2");
            Optional<IpAddress> forwarded = InvalidValue.ifValid(() -> new IpAddress(hop));
            if (forwarded.isEmpty()) {
                break;
            }
            address = forwarded.get();
        }
        return address;
    }
}
