package dev.latchkey.model.error;

public record FieldError(String field, String message) {}
