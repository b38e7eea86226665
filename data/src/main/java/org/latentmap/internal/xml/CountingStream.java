package org.latentmap.internal.xml;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** A stream that reports how many bytes each read brought, to a listener that may throw to end it. */
public final class CountingStream extends FilterInputStream {
    private final LongConsumer listener;

    public CountingStream(InputStream in, LongConsumer listener) {
        super(in);
        this.listener = listener;
    }

    /** Throws what {@code refusal} gives once more than so many bytes have come. */
    public static CountingStream upTo(long maxBytes, InputStream in, Supplier<RuntimeException> refusal) {
        AtomicLong total = new AtomicLong();
        return new CountingStream(in, count -> {
            if (total.addAndGet(count) > maxBytes) {
                throw refusal.get();
            }
        });
    }

    @Override
    public int read() throws IOException {
        int value = in.read();
        listener.accept(value < 0 ? 0 : 1);
        return value;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        listener.accept(Math.max(0, count));
        return count;
    }
}
