package org.latentmap.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Finds out whether the Vector API is there and fast. */
final class LanesLoader {
    private static final String MODULE = "jdk.incubator.vector";

    private LanesLoader() {}

    static Optional<Lanes> load() {
        try {
            if (!Boolean.parseBoolean(System.getProperty("latentmap.vectors", "true")) || !hasOptimisingCompiler()) {
                return Optional.empty();
            }
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                // The launchers export this package. With --add-modules instead, every run would start with the JVM's
                // warning about incubating modules, and a runtime that lacks the module would not start at all.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            return VectorLanes.ifWide();
        } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException notOffered) {
            return Optional.empty();
        }
    }

    /** Without HotSpot's C2 compiler, the Vector API is many times slower than plain loops. */
    private static boolean hasOptimisingCompiler() {
        HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return jvm != null && jvm.getVMOption("TieredStopAtLevel").getValue().equals("4");
    }
}
