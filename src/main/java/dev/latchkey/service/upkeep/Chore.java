package dev.latchkey.service.upkeep;

/** Background work that every worker node does once a minute. Several nodes may be at it at once. */
public interface Chore {
    /** Does one small batch, and says whether more may be left. */
    boolean doSome();
}
