package dev.latchkey.controller.dashboard.view;

import java.util.ArrayList;
import java.util.List;

public record Card(String title, String text, List<Block> blocks, List<Action> actions) {
    public static Card of(String title, String text, Block... blocks) {
        return new Card(title, text, new ArrayList<>(List.of(blocks)), new ArrayList<>());
    }

    public static Card of(Block... blocks) {
        return of("", "", blocks);
    }

    public Card with(Action... more) {
        actions.addAll(List.of(more));
        return this;
    }
}
