package dev.latchkey.model.json;

import java.util.function.UnaryOperator;

/** Changes to some fields of a record, to be applied once the current record has been locked. */
public interface Patch<T> {
    /** Refuses a result that is not valid. */
    T applyTo(T current);

    boolean sets(String field);

    /** A change that no request spelled out. */
    static <T> Patch<T> of(UnaryOperator<T> change) {
        return new Patch<>() {
            @Override
            public T applyTo(T current) {
                return change.apply(current);
            }

            @Override
            public boolean sets(String field) {
                return false;
            }
        };
    }
}
