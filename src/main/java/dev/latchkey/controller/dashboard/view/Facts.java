package dev.latchkey.controller.dashboard.view;

import java.util.ArrayList;
import java.util.List;

public record Facts(List<Fact> facts) implements Block {
    public record Fact(String label, Cell cell) {}

    public static Facts of(String label, Cell cell) {
        return new Facts(new ArrayList<>()).and(label, cell);
    }

    public Facts and(String label, Cell cell) {
        facts.add(new Fact(label, cell));
        return this;
    }
}
