package dev.latchkey.model.cleanup;

/** The limits of an App's sessions, at the moment when one of them was lowered. */
public record Lifetimes(int sessionSeconds, int idleSeconds) {}
