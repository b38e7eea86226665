package org.latentmap.internal.fit;

import java.util.List;
import java.util.function.BiConsumer;
import org.latentmap.internal.run.Monitor;

/**
 * How a family will show one fit.
 *
 * @param files the data files that it will give, beside those of {@link FitProducts}
 * @param show adds those files, and last the report and run.json
 */
public record Presentation(List<String> files, BiConsumer<Fitted, Monitor> show) {}
