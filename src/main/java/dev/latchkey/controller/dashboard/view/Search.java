package dev.latchkey.controller.dashboard.view;

import java.util.List;
import java.util.Map;

/** A filter above a table: a choice if it has options, and otherwise free text. It keeps the list's other filters. */
public record Search(String name, String label, String value, List<String> options, Map<String, String> kept)
        implements Block {
    public Search(String name, String label, String value) {
        this(name, label, value, List.of(), Map.of());
    }
}
