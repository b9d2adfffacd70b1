package dev.latchkey.controller.dashboard.view;

/** How far something has come. The page follows it until it is done. */
public record Meter(int percent) implements Block {}
