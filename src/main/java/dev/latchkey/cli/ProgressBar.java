package dev.latchkey.cli;

/** Redraws one line on a terminal, and prints a line for each tenth elsewhere. */
final class ProgressBar {
    private static final int WIDTH = 30;

    private final boolean terminal = Boolean.getBoolean("latchkey.terminal");
    private long lastTenth = -1;

    void show(long percent, String detail) {
        String figures = percent + "% (" + detail + ")";
        if (terminal) {
            int filled = (int) (percent * WIDTH / 100);
            System.out.print("\r[" + "#".repeat(filled) + " ".repeat(WIDTH - filled) + "] " + figures);
            System.out.flush();
        } else if (percent / 10 != lastTenth) {
            System.out.println(figures);
        }
        lastTenth = percent / 10;
    }

    void finish() {
        if (terminal && lastTenth >= 0) {
            System.out.println();
        }
    }
}
