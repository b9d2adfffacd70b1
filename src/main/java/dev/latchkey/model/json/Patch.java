package dev.latchkey.model.json;

/** Changes to some fields of a record, to be applied once the current record has been locked. */
public interface Patch<T> {
    /** Refuses a result that is not valid. */
    T applyTo(T current);

    boolean sets(String field);
}
