package org.latentmap.internal.cli;

import java.io.PrintWriter;
import java.util.Locale;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;

/** Progress on standard error: a bar on a terminal, and else a line for each task and each tenth. */
final class ProgressBar implements Monitor, AutoCloseable {
    private static final int WIDTH = 30;

    /** How progress is shown. */
    enum Mode {
        BAR,
        SPARSE,
        /** A line for each percent, for programs that draw their own bar. */
        LINES,
        NONE
    }

    private final PrintWriter err;
    private final Mode mode;
    private String shown = "";
    private int width;
    private int percent;

    ProgressBar(PrintWriter err, Mode mode) {
        this.err = err;
        this.mode = mode;
    }

    @Override
    public void progress(String task, double fraction) {
        Workers.stopIfCancelled();
        percent = Math.max(percent, (int) (100 * fraction));
        String state = mode == Mode.SPARSE ? String.valueOf(percent / 10) : percent + task;
        if (mode == Mode.NONE || state.equals(shown)) {
            return;
        }
        shown = state;
        if (mode == Mode.BAR) {
            int filled = percent * WIDTH / 100;
            String line = String.format(
                    Locale.ROOT, "[%s%s] %3d%% %s", "#".repeat(filled), "-".repeat(WIDTH - filled), percent, task);
            err.print("\r" + line + " ".repeat(Math.max(0, width - line.length())));
            width = line.length();
        } else {
            err.println(percent + "% " + task);
        }
        err.flush();
    }

    @Override
    public void close() {
        if (width > 0) {
            err.print("\r" + " ".repeat(width) + "\r");
            err.flush();
        }
    }
}
