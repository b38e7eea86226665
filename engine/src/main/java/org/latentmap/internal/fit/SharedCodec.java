package org.latentmap.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.api.Warning;
import org.latentmap.internal.diagnostics.Diagnostic;
import org.latentmap.internal.fitformat.FitManifest;
import org.latentmap.internal.fitformat.StoredDiagnostic;
import org.latentmap.internal.fitformat.StoredPosition;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.space.Position;

/** Turns what the fits of several families share into the format's records, and back. */
public final class SharedCodec {
    private SharedCodec() {}

    public static List<StoredPosition> storePositions(List<Position> positions) {
        return positions.stream()
                .map(at -> new StoredPosition(at.x(), at.y(), at.z()))
                .toList();
    }

    public static List<Position> restorePositions(List<StoredPosition> stored) {
        return stored.stream().map(at -> new Position(at.x(), at.y(), at.z())).toList();
    }

    private static List<StoredDiagnostic> storeDiagnostics(List<Diagnostic> diagnostics) {
        return diagnostics.stream()
                .map(each -> new StoredDiagnostic(each.quantity(), each.rhat(), each.ess()))
                .toList();
    }

    /** A fit of version 1 has none. */
    private static List<Diagnostic> restoreDiagnostics(@Nullable List<StoredDiagnostic> stored) {
        return stored == null
                ? List.of()
                : stored.stream()
                        .map(each -> new Diagnostic(each.quantity(), each.rhat(), each.ess()))
                        .toList();
    }

    static FitManifest.StoredRun store(RunRecord run) {
        return new FitManifest.StoredRun(
                run.warmup(),
                run.warmupCpuSeconds(),
                run.samplingCpuSeconds(),
                run.timedOut(),
                storeDiagnostics(run.monitored()));
    }

    static RunRecord restore(FitManifest.StoredRun run) {
        return new RunRecord(
                run.warmup(),
                run.warmupCpuSeconds(),
                run.samplingCpuSeconds(),
                run.timedOut(),
                restoreDiagnostics(run.monitored()));
    }

    /** A kind that was not stored, or that a later release added, is unclassified. */
    static List<Warning> restoreWarnings(List<String> messages, @Nullable List<String> kinds) {
        return IntStream.range(0, messages.size())
                .mapToObj(index -> new Warning(
                        Arrays.stream(Warning.Kind.values())
                                .filter(kind -> kinds != null && kind.name().equals(kinds.get(index)))
                                .findFirst()
                                .orElse(Warning.Kind.UNCLASSIFIED),
                        messages.get(index)))
                .toList();
    }
}
