package dev.latchkey.controller.dashboard.view;

import java.util.List;

/** A filter above a table: a choice if it has options, and otherwise free text. */
public record Search(String name, String label, String value, List<String> options) implements Block {}
