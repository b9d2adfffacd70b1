package dev.latchkey.model.error;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request that is turned down. All of it is safe to show except {@link #privateReason}, which is for the log. */
public final class Refusal extends RuntimeException {
    private final Problem problem;
    private final String detail;
    private final List<FieldError> errors;
    private final @Nullable Duration retryAfter;

    private Refusal(
            Problem problem,
            String detail,
            List<FieldError> errors,
            @Nullable Duration retryAfter,
            String privateReason) {
        super(privateReason, null, false, false);
        this.problem = problem;
        this.detail = detail;
        this.errors = errors;
        this.retryAfter = retryAfter;
    }

    public static Refusal of(Problem problem) {
        return of(problem, problem.detail());
    }

    public static Refusal of(Problem problem, String detail) {
        return new Refusal(problem, detail, List.of(), null, detail);
    }

    /** For causes that would help an attacker if they were told apart. */
    public static Refusal because(Problem problem, String privateReason) {
        return new Refusal(problem, problem.detail(), List.of(), null, privateReason);
    }

    public static Refusal at(Problem problem, String field, String message) {
        return new Refusal(
                problem, problem.detail(), List.of(new FieldError(field, message)), null, field + " " + message);
    }

    public static Refusal invalid(String field, String message) {
        return invalid(List.of(new FieldError(field, message)));
    }

    public static Refusal invalid(List<FieldError> errors) {
        String detail = errors.stream()
                .map(error -> error.field() + " " + error.message())
                .collect(joining("; ", "", "."));
        return new Refusal(Problem.VALIDATION_FAILED, detail, List.copyOf(errors), null, "a field is missing or wrong");
    }

    public static Refusal notFound(String subject) {
        return of(Problem.NOT_FOUND, "There is no such " + subject + ".");
    }

    public static Refusal retryLater(Problem problem, Duration wait, String privateReason) {
        return new Refusal(problem, problem.detail(), List.of(), wait, privateReason);
    }

    public static Refusal retryLater(Problem problem, String detail, Duration wait) {
        return new Refusal(problem, detail, List.of(), wait, detail);
    }

    public Problem problem() {
        return problem;
    }

    public String detail() {
        return detail;
    }

    public List<FieldError> errors() {
        return errors;
    }

    public @Nullable Duration retryAfter() {
        return retryAfter;
    }

    public String privateReason() {
        return requireNonNull(getMessage());
    }
}
