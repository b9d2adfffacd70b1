package dev.latchkey.controller.dashboard.view;

/** Text to copy. */
public record Snippet(String label, String code) implements Block {}
