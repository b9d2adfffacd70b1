package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICE;

import dev.latchkey.controller.dashboard.view.Input;
import java.time.Duration;
import java.util.stream.Stream;

/** Asks how long a secret that is being replaced keeps working. */
final class Overlap {
    static final Input INPUT = CHOICE.of("overlap", "The old secret works")
            .among(Stream.of(
                    new Input.Option("day", "For another day"),
                    new Input.Option("none", "No longer, because it has leaked")));

    private Overlap() {}

    static Duration in(Visit visit) {
        return visit.given().raw("overlap").equals("none") ? Duration.ZERO : Duration.ofDays(1);
    }
}
