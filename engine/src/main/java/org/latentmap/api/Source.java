package org.latentmap.api;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/** Where a table, a layer, a raster, a model file or a saved fit comes from. It is read by the call that needs it. */
public interface Source {
    /** What messages and reports call it. */
    String name();

    /**
     * A file in any format that latentmap reads, which is told from its content.
     *
     * @throws IllegalArgumentException if it does not exist
     */
    static OnDisk file(Path path) {
        if (!Files.exists(path)) {
            throw new BadInputException("The file " + path + " does not exist. Check the path.");
        }
        return new OnDisk(path, String.valueOf(path.getFileName()), null);
    }

    /**
     * A table held in memory. Its coordinates are columns, as in a CSV file. The values are copied.
     *
     * @param columns by name, in the map's order, and all equally long. A cell is a string, a number, a boolean, or null
     *     for a missing value.
     */
    static InMemory table(String name, Map<String, ? extends List<?>> columns) {
        return new InMemory(Checks.text("name", name), columns);
    }

    /** A file. Immutable. */
    final class OnDisk implements Source {
        private final Path path;
        private final String name;
        private final @Nullable String layer;

        private OnDisk(Path path, String name, @Nullable String layer) {
            this.path = path;
            this.name = name;
            this.layer = layer;
        }

        /** Chooses one layer of a GeoPackage, or one sheet of a workbook. */
        public OnDisk withLayer(String chosen) {
            return new OnDisk(path, name, Checks.text("layer", chosen));
        }

        /** Calls it by another name than the file's. A covariate's raster is matched to the covariate by this name. */
        public OnDisk named(String other) {
            return new OnDisk(path, Checks.text("name", other), layer);
        }

        /** Where it is. */
        public Path path() {
            return path;
        }

        @Override
        public String name() {
            return name;
        }

        /** See {@link #withLayer}. */
        public Optional<String> layer() {
            return Optional.ofNullable(layer);
        }
    }

    /** A table held in memory. Immutable. */
    final class InMemory implements Source {
        private final String name;
        private final Map<String, List<?>> columns;

        private InMemory(String name, Map<String, ? extends List<?>> given) {
            Map<String, List<?>> copy = new LinkedHashMap<>();
            given.forEach((column, cells) -> copy.put(requireNonNull(column), checked(name, column, cells)));
            if (copy.values().stream().map(List::size).distinct().count() != 1) {
                throw new BadInputException("The table " + name
                        + " has no columns, or they differ in length. Give each a cell for every row.");
            }
            this.name = name;
            columns = Collections.unmodifiableMap(copy);
        }

        private static List<?> checked(String table, String column, List<?> cells) {
            List<?> copy = Collections.unmodifiableList(new ArrayList<>(cells));
            for (int row = 0; row < copy.size(); row++) {
                Object cell = copy.get(row);
                if (!(cell == null || cell instanceof String || cell instanceof Number || cell instanceof Boolean)) {
                    throw new BadInputException("Column " + Words.quote(column) + " of " + table + " has a "
                            + cell.getClass().getSimpleName() + " in row " + (row + 1)
                            + ". Give a string, a number, a boolean or null.");
                }
            }
            return copy;
        }

        @Override
        public String name() {
            return name;
        }

        /** The cells of each column. */
        public Map<String, List<?>> columns() {
            return columns;
        }
    }
}
