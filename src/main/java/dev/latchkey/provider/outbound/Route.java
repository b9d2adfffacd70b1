package dev.latchkey.provider.outbound;

import dev.latchkey.config.ServerUrl;
import dev.latchkey.model.net.Urls;
import io.netty.handler.proxy.ProxyConnectException;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.ProxyOptions;
import io.vertx.core.net.SocketAddress;
import java.net.URI;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * One way to a URL's server. The Host header and the check of the certificate go by the URL whatever the way.
 *
 * @param target the IP address to connect to, or a name that is left to the proxy
 */
record Route(String target, @Nullable ServerUrl proxy) {
    private static final Pattern PROXY_STATUS = Pattern.compile("status: ([0-9]{3})");

    static boolean isTls(URI uri) {
        return Urls.scheme(uri).equals("https");
    }

    RequestOptions options(OutboundRequest request) {
        URI uri = URI.create(request.url().value());
        int port = uri.getPort() != -1 ? uri.getPort() : isTls(uri) ? 443 : 80;
        String path = (uri.getRawPath().isEmpty() ? "/" : uri.getRawPath())
                + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
        // Plain HTTP has no tunnel, and the proxy goes by the request line. A name there would be resolved again.
        String origin = "http://" + (target.contains(":") ? "[" + target + "]" : target) + ":" + port;
        RequestOptions options = new RequestOptions()
                .setServer(SocketAddress.inetSocketAddress(port, target))
                .setHost(uri.getHost())
                .setPort(port)
                .setSsl(isTls(uri))
                .setURI(proxy == null || isTls(uri) ? path : origin + path)
                .setMethod(request.body() == null ? HttpMethod.GET : HttpMethod.POST)
                .setFollowRedirects(false)
                .setConnectTimeout(Outbound.TIMEOUT.toMillis())
                .putHeader("User-Agent", "Latchkey");
        request.headers().forEach(options::putHeader);
        return proxy == null ? options : options.setProxyOptions(optionsOf(proxy));
    }

    /** Why no connection came about, for a tenant, who is not to learn where the operator's proxy is. */
    OutboundFailure explain(Throwable failure) {
        if (failure instanceof SSLException) {
            return new OutboundFailure(
                    "TLS failed: " + (failure.getCause() == null ? failure : failure.getCause()).getMessage());
        }
        String message = String.valueOf(failure.getMessage());
        if (proxy == null) {
            return new OutboundFailure(message);
        }
        Matcher status = PROXY_STATUS.matcher(message);
        return new OutboundFailure(
                failure instanceof ProxyConnectException && status.find()
                        ? "the outbound proxy answered " + status.group(1)
                        : "no connection through the outbound proxy");
    }

    private static ProxyOptions optionsOf(ServerUrl proxy) {
        ProxyOptions options = new ProxyOptions().setHost(proxy.hostName()).setPort(proxy.port());
        return proxy.user().isEmpty()
                ? options
                : options.setUsername(proxy.user()).setPassword(proxy.password());
    }
}
