package dev.latchkey.controller.http;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.controller.html.Reply;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.html.Screens;
import dev.latchkey.model.Futures;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.service.limit.Admission;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Writes every failure: as a page for a browser, as an OAuth error at the OAuth endpoints, and otherwise as a problem. */
@Singleton
public class ErrorReplies {
    /** Where the private reason waits for the request's log line. */
    static final String REASON = "refusal-reason";

    private static final Logger LOG = Logger.getLogger(ErrorReplies.class);

    /** Whatever their Accept header says: Java's own HTTP client asks for HTML first. */
    private static final Pattern FOR_PROGRAMS = Pattern.compile("/v1/|/\\.well-known/|/oauth2/(?!authorize|logout)");

    private final Screens screens;
    private final RequestLog log;

    ErrorReplies(Screens screens, RequestLog log) {
        this.log = log;
        this.screens = screens;
    }

    @ServerExceptionMapper
    Response map(Throwable failure, RoutingContext http) {
        if (!http.response().headWritten()) {
            return replyTo(http, failure).toResponse();
        }
        breakOff(http, failure);
        return Response.noContent().build();
    }

    /** For a failure after the reply's head is out. What has been sent must not end like a whole reply, and pass for one. */
    public void breakOff(RoutingContext http, Throwable failure) {
        log.end(
                http,
                isDisconnect(http, failure)
                        ? RequestLog.CLIENT_LEFT
                        : replyTo(http, failure).toResponse().getStatus());
        SlowClients.cutOff(http);
    }

    /** Quarkus has a mapper of its own for this one, which a mapper for Throwable does not displace. */
    @ServerExceptionMapper
    Response mapNotFound(NotFoundException failure, RoutingContext http) {
        return map(failure, http);
    }

    Reply replyTo(RoutingContext http, Throwable thrown) {
        Throwable failure = withinLimits(http, Futures.cause(thrown));
        if (failure instanceof OAuthRefusal refusal) {
            http.put(REASON, refusal.code().wireName());
            return oauthError(refusal);
        }
        Refusal refusal = refusalFor(http, failure);
        http.put(REASON, refusal.privateReason());
        return render(http.request(), refusal).retryAfter(refusal.retryAfter());
    }

    Reply render(HttpServerRequest request, Refusal refusal) {
        Problem problem = refusal.problem();
        if (requireNonNullElse(request.getHeader("Accept"), "").startsWith(MediaType.TEXT_HTML)
                && !FOR_PROGRAMS.matcher(request.path()).find()) {
            return screens.render(null, Screen.error(refusal));
        }
        Reply reply = request.path().contains("/oauth2/")
                ? json(
                        problem.status(),
                        new OAuthErrorView(oauthCode(problem), OAuthRefusal.describe(refusal.detail())))
                : problem(refusal);
        // RFC 6750 section 3
        return switch (problem) {
            case INVALID_TOKEN, INSUFFICIENT_SCOPE ->
                reply.with(
                        "WWW-Authenticate",
                        (request.headers().contains("DPoP") ? "DPoP" : "Bearer") + " error=\"" + problem.wireName()
                                + "\"");
            case INVALID_DPOP_PROOF -> reply.with("WWW-Authenticate", "DPoP error=\"" + problem.wireName() + "\"");
            default -> problem.status() == 401 ? reply.with("WWW-Authenticate", "Bearer") : reply;
        };
    }

    /** A request that was let past its limit only to prove itself, and did not. */
    private static Throwable withinLimits(RoutingContext http, Throwable failure) {
        Admission admission = RequestLimits.ifAny(http);
        boolean isSendersFault = failure instanceof OAuthRefusal
                || failure instanceof InvalidValue
                || failure instanceof WebApplicationException
                || (failure instanceof Refusal refusal && refusal.problem().status() < 500);
        return admission != null && isSendersFault ? requireNonNullElse(admission.refusal(), failure) : failure;
    }

    private static Reply problem(Refusal refusal) {
        Problem problem = refusal.problem();
        ProblemView view = new ProblemView(
                "about:blank",
                HttpResponseStatus.valueOf(problem.status()).reasonPhrase(),
                problem.status(),
                problem.wireName(),
                refusal.detail(),
                refusal.errors().isEmpty() ? null : refusal.errors());
        return Reply.of(problem.status(), "application/problem+json", Json.write(view));
    }

    private static String oauthCode(Problem problem) {
        return switch (problem) {
            case RATE_LIMITED, UNAVAILABLE, ACCOUNT_SUSPENDED, QUOTA_EXCEEDED_FOR_NOW -> "temporarily_unavailable";
            case INTERNAL_ERROR -> "server_error";
            case INVALID_TOKEN, INSUFFICIENT_SCOPE, INVALID_DPOP_PROOF -> problem.wireName();
            default -> "invalid_request";
        };
    }

    private static Reply oauthError(OAuthRefusal refusal) {
        OAuthErrorView view = new OAuthErrorView(refusal.code().wireName(), refusal.description());
        return refusal.code() == OAuthRefusal.Code.INVALID_CLIENT
                ? json(401, view).with("WWW-Authenticate", "Basic realm=\"Latchkey\"")
                : json(400, view);
    }

    private static Reply json(int status, OAuthErrorView view) {
        return Reply.of(status, MediaType.APPLICATION_JSON, Json.write(view));
    }

    private static boolean isDisconnect(RoutingContext http, Throwable failure) {
        boolean whileWriting = http.response().headWritten() || http.response().closed();
        return failure instanceof IOException
                || failure instanceof HttpClosedException
                || (whileWriting && failure instanceof UncheckedIOException);
    }

    private static Refusal refusalFor(RoutingContext http, Throwable failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        }
        if (failure instanceof InvalidValue invalid) {
            return Refusal.invalid(requireNonNullElse(invalid.field(), "request"), invalid.reason());
        }
        if (failure instanceof WebApplicationException refused
                && refused.getResponse().getStatus() < 500) {
            int status = refused.getResponse().getStatus();
            return Refusal.of(Stream.of(
                            Problem.NOT_FOUND,
                            Problem.METHOD_NOT_ALLOWED,
                            Problem.NOT_ACCEPTABLE,
                            Problem.BODY_TOO_LARGE,
                            Problem.UNSUPPORTED_MEDIA_TYPE)
                    .filter(problem -> problem.status() == status)
                    .findFirst()
                    .orElse(Problem.MALFORMED_REQUEST));
        }
        if (failure instanceof RejectedExecutionException) {
            return Refusal.retryLater(
                    Problem.UNAVAILABLE, Duration.ofSeconds(1), "too many requests wait for a thread");
        }
        if (isDisconnect(http, failure)) {
            return Refusal.of(Problem.MALFORMED_REQUEST, "The body broke off.");
        }
        LOG.errorf(failure, "Request %s failed", http.response().headers().get(Callers.REQUEST_ID_HEADER));
        return Refusal.of(Problem.INTERNAL_ERROR);
    }
}
