package org.latentmap.internal.engine;

import org.latentmap.api.Latentmap;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.limits.Limits;
import org.latentmap.internal.run.Monitor;

/** What {@link Latentmap#builder} finds through META-INF/services, so that the API need not depend on the engine. */
public final class EngineBuilder implements Latentmap.Builder {
    private int threads = Integer.MAX_VALUE;
    private Monitor monitor = Monitor.SILENT;

    @Override
    public Latentmap.Builder threads(int count) {
        threads = (int) Limits.THREADS.require(count);
        return this;
    }

    @Override
    public Latentmap.Builder listener(Latentmap.Listener listener) {
        monitor = listener::progress;
        return this;
    }

    @Override
    public Latentmap build() {
        return new Engine(Caller.DESKTOP, threads, monitor, null);
    }
}
