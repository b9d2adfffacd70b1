package dev.latchkey.controller.dashboard;

import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.WireName;

/** What follows a form that was accepted. */
sealed interface Result {
    enum Notice implements WireName {
        NONE(""),
        SAVED("Your change is saved."),
        DELETED("It has been removed."),
        SENT("It is on its way.");

        private final String text;

        Notice(String text) {
            this.text = text;
        }

        String text() {
            return text;
        }
    }

    record Redirect(String path, Notice notice) implements Result {}

    /** A secret cannot travel in a URL, so it is shown at once, on top of the page that it belongs to. */
    record ShownOnce(String path, Card secret) implements Result {}

    static Result saved(String path) {
        return new Redirect(path, Notice.SAVED);
    }

    static Result deleted(String path) {
        return new Redirect(path, Notice.DELETED);
    }

    static Result sent(String path) {
        return new Redirect(path, Notice.SENT);
    }

    static Result secret(String path, String label, Secret secret) {
        return new ShownOnce(
                path, Card.of("Copy this now", "It is shown only this once.", new Snippet(label, secret.value())));
    }
}
