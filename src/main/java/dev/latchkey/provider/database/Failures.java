package dev.latchkey.provider.database;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import io.vertx.pgclient.PgException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Turns what the driver throws into refusals, in one place. */
final class Failures {
    private static final String UNIQUE_VIOLATION = "23505";
    private static final String FOREIGN_KEY_VIOLATION = "23503";
    static final String DEADLOCK = "40P01";
    private static final String LOCK_NOT_AVAILABLE = "55P03";
    private static final String READ_ONLY = "25006";
    private static final String FEATURE_NOT_SUPPORTED = "0A000";

    /** A primary that has been demoted, and a transaction that was ended for standing idle. */
    private static final Set<String> OUTAGE_STATES = Set.of(READ_ONLY, "25P03");
    /** Connection exceptions, insufficient resources and operator intervention (PostgreSQL manual, appendix A). */
    private static final Set<String> OUTAGE_CLASSES = Set.of("08", "53", "57");

    private static final Duration RETRY_AFTER = Duration.ofSeconds(2);

    private Failures() {}

    static <T> CompletableFuture<T> translated(CompletableFuture<T> call) {
        return call.exceptionally(failure -> {
            throw translate(Futures.cause(failure));
        });
    }

    static boolean isReadOnly(Throwable failure) {
        return failure instanceof PgException error && READ_ONLY.equals(error.getSqlState());
    }

    /** A prepared statement whose columns a migration has changed. The message may be in any language. */
    static boolean isStalePlan(Throwable failure) {
        return failure instanceof PgException error
                && FEATURE_NOT_SUPPORTED.equals(error.getSqlState())
                && "RevalidateCachedQuery".equals(error.getRoutine());
    }

    /** Of the failures at several addresses, one of a server that answered says more than that of a closed port. */
    static <T extends Throwable> T mostTelling(List<T> failures) {
        return failures.stream()
                .filter(failure -> Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                        .noneMatch(cause -> cause instanceof SocketException || cause instanceof UnknownHostException))
                .findFirst()
                .orElse(failures.get(0));
    }

    static StartFailure atStart(DatabaseUrl url, Throwable cause) {
        return new StartFailure("Cannot use PostgreSQL at " + url + " (LATCHKEY_DATABASE_URL)", cause);
    }

    private static RuntimeException translate(Throwable failure) {
        if (Futures.cause(failure) instanceof Refusal outOfTurns) {
            return outOfTurns;
        }
        if (!(failure instanceof PgException error) || isStalePlan(failure)) {
            return unavailable(failure);
        }
        return switch (error.getSqlState()) {
            case UNIQUE_VIOLATION -> taken(String.valueOf(error.getConstraint()));
            case FOREIGN_KEY_VIOLATION ->
                Refusal.because(Problem.NOT_FOUND, "deleted meanwhile: " + error.getConstraint());
            case DEADLOCK -> Refusal.because(Problem.CONFLICT, "deadlock");
            case LOCK_NOT_AVAILABLE -> unavailable(error);
            default ->
                OUTAGE_STATES.contains(error.getSqlState())
                                || OUTAGE_CLASSES.contains(error.getSqlState().substring(0, 2))
                        ? unavailable(error)
                        : new IllegalStateException(error.getMessage());
        };
    }

    private static Refusal taken(String index) {
        return switch (index) {
            case "users_email" -> Refusal.at(Problem.EMAIL_TAKEN, "email", "is taken");
            case "users_username" -> Refusal.at(Problem.USERNAME_TAKEN, "username", "is taken");
            case "users_external_id" -> Refusal.at(Problem.EXTERNAL_ID_TAKEN, "external_id", "is taken");
            // A client with a metadata document comes back under its id, once the rows from before its deletion are
            // gone.
            case "clients_pkey" ->
                Refusal.retryLater(Problem.UNAVAILABLE, RETRY_AFTER, "the client is still being deleted");
            case "signing_keys_pkey" -> Refusal.of(Problem.KEY_TAKEN);
            case "memberships_pkey" -> Refusal.of(Problem.ALREADY_A_MEMBER);
            case "resources_uri" -> Refusal.at(Problem.RESOURCE_TAKEN, "uri", "is taken");
            case "identities_subject" -> Refusal.of(Problem.IDENTITY_TAKEN);
            default -> Refusal.because(Problem.CONFLICT, "duplicate in " + index);
        };
    }

    private static Refusal unavailable(Throwable failure) {
        return Refusal.retryLater(Problem.UNAVAILABLE, RETRY_AFTER, "PostgreSQL: " + failure);
    }
}
