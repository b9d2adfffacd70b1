package dev.latchkey.model.transfer;

/** Ends an import. Its message names the cause and what to do, and is shown to the tenant. */
public final class UnusableFile extends RuntimeException {
    public UnusableFile(String sentence) {
        super(sentence, null, false, false);
    }
}
