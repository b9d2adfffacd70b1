package dev.latchkey.controller.dashboard.view;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What one page of the dashboard shows. */
public record View(String title, String intro, List<Action> actions, List<Card> cards) {
    public static View of(String title, String intro, Card... cards) {
        return new View(title, intro, new ArrayList<>(), new ArrayList<>(List.of(cards)));
    }

    public View with(Action... more) {
        actions.addAll(List.of(more));
        return this;
    }

    public View with(Card card) {
        cards.add(card);
        return this;
    }

    /** The editors on it. */
    public Stream<Editor> editors() {
        return cards.stream()
                .flatMap(card -> card.blocks().stream())
                .filter(Editor.class::isInstance)
                .map(Editor.class::cast);
    }
}
