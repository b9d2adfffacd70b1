package dev.latchkey.controller.http;

import dev.latchkey.model.Futures;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.workers.WorkerThreads;
import dev.latchkey.service.workers.WorkerThreads.Pacing;
import io.vertx.core.Context;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;

/**
 * Takes a request from the event loop to a worker thread in its owner's turn, where Quarkus would do so in the order of
 * arrival. Its body is received first.
 */
@ApplicationScoped
public class WorkerQueue {
    /** Quarkus reads this much of a body on the event loop, and hands a longer one to a worker. */
    private static final int SHORT_BODY_BYTES = 8 * 1024;

    /** Parsed, a body can take forty times its size on the heap. Revocations have a part of their own. */
    private final Turns longBodies = Turns.of("room for a long body", 16, 1).withQueue(500, Duration.ofSeconds(20));

    private final RequestOwners owners;
    private final WorkerThreads threads;
    private final BodyReceiver bodies;

    WorkerQueue(RequestOwners owners, WorkerThreads threads, BodyReceiver bodies) {
        this.owners = owners;
        this.threads = threads;
        this.bodies = bodies;
    }

    @ServerRequestFilter(nonBlocking = true, priority = 0)
    public void admit(ResteasyReactiveContainerRequestContext filtered) {
        var request = (ResteasyReactiveRequestContext) filtered.getServerRequestContext();
        RoutingContext http = request.unwrap(RoutingContext.class);
        boolean blocks = !request.getResteasyReactiveResourceInfo().isNonBlocking;
        boolean awaitsBody = mayHaveBody(http, blocks ? 0 : SHORT_BODY_BYTES);
        if (!blocks && !awaitsBody) {
            return;
        }
        // A turn is handed over on the thread that gave it back, whose context holds another request's beans.
        Context context = http.vertx().getOrCreateContext();
        Executor ownContext = task -> context.runOnContext(now -> task.run());
        CompletableFuture<Owner> owner =
                owners.of(http, filtered.getUriInfo().getPathParameters().getFirst(Call.APP));
        SlowClients.watch(http);
        request.suspend();
        var unused = (awaitsBody ? owner.thenComposeAsync(known -> receive(http, request, known), ownContext) : owner)
                .thenCompose(known ->
                        blocks ? reserve(http, known) : CompletableFuture.completedFuture(request.getContextExecutor()))
                .whenCompleteAsync(
                        (thread, failure) -> {
                            if (failure == null) {
                                request.resume(thread);
                            } else {
                                request.resume(Futures.cause(failure), true);
                            }
                        },
                        ownContext);
    }

    private CompletableFuture<Owner> receive(RoutingContext http, ResteasyReactiveRequestContext request, Owner owner) {
        return bodies.receive(http, owner).thenCompose(body -> {
            request.setInputStream(new ByteArrayInputStream(body));
            return body.length <= SHORT_BODY_BYTES
                    ? CompletableFuture.completedFuture(owner)
                    : longBodies
                            .take(
                                    revokes(http)
                                            ? new Owner("the revocations of " + owner.account(), owner.party())
                                            : owner)
                            .thenApply(turn -> {
                                request.registerCompletionCallback(failure -> turn.close());
                                return owner;
                            });
        });
    }

    private CompletableFuture<Executor> reserve(RoutingContext http, Owner owner) {
        Pacing pacing = revokes(http) ? Pacing.NEVER : Pacing.WHEN_BUSY;
        return RequestOwners.isManagement(http)
                ? threads.reserveForManager(owner, pacing)
                : threads.reserve(owner, pacing);
    }

    private static boolean revokes(RoutingContext http) {
        HttpMethod method = http.request().method();
        return method.equals(HttpMethod.DELETE)
                || LimitedRoute.of(method, http.normalizedPath()).kind() == Admission.Kind.TOKEN_REVOCATION;
    }

    /** An upload is read as a stream, in a turn of its own. HTTP/2 need not say whether a body follows. */
    private static boolean mayHaveBody(RoutingContext http, int longerThan) {
        HttpServerRequest request = http.request();
        String length = request.getHeader("Content-Length");
        boolean expected = length != null
                ? Long.parseLong(length) > longerThan
                : request.headers().contains("Transfer-Encoding")
                        || (request.version() == HttpVersion.HTTP_2
                                && !request.method().equals(HttpMethod.GET));
        return expected && !FrontDoor.isUpload(http);
    }
}
