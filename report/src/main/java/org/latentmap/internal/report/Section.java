package org.latentmap.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.diagnostics.Estimate;

/**
 * A part of a page: words, then perhaps a table, charts and links. All of it is text, and is escaped.
 *
 * @param rows the table's, with the heading first; empty for no table
 * @param flagged indices into the rows that need attention
 * @param links relative addresses by their text
 */
public record Section(
        String id,
        String title,
        List<String> paragraphs,
        List<List<String>> rows,
        Set<Integer> flagged,
        List<Chart> charts,
        Map<String, String> links) {

    public static Section of(String id, String title, String... paragraphs) {
        return new Section(id, title, List.of(paragraphs), List.of(), Set.of(), List.of(), Map.of());
    }

    public Section withTable(List<String> heading, List<List<String>> body, IntPredicate needsAttention) {
        return new Section(
                id,
                title,
                paragraphs,
                Stream.concat(Stream.of(heading), body.stream()).toList(),
                IntStream.range(0, body.size())
                        .filter(needsAttention)
                        .mapToObj(row -> row + 1)
                        .collect(Collectors.toSet()),
                charts,
                links);
    }

    public Section withCharts(List<Chart> drawn) {
        return new Section(id, title, paragraphs, rows, flagged, drawn, links);
    }

    public Section withLinks(Map<String, String> addresses) {
        return new Section(id, title, paragraphs, rows, flagged, charts, addresses);
    }

    /** A number for a table or a sentence. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? String.format(Locale.ROOT, "%,." + decimals + "f", value).replaceFirst("^-(?=[0.]*$)", "")
                : "n/a";
    }

    /** Such as "0.31 (0.12 to 0.55)". */
    public static String interval(double middle, double lower, double upper, int decimals) {
        return fixed(middle, decimals) + " (" + fixed(lower, decimals) + " to " + fixed(upper, decimals) + ")";
    }

    public static String interval(Estimate estimate, int decimals) {
        return interval(estimate.mean(), estimate.lower(), estimate.upper(), decimals);
    }

    Map<String, Object> values() {
        return Map.of(
                "id",
                id,
                "title",
                title,
                "paragraphs",
                paragraphs,
                "table",
                rows.isEmpty()
                        ? false
                        : Map.of(
                                "heading", rows.get(0),
                                "rows",
                                        IntStream.range(1, rows.size())
                                                .mapToObj(row -> Map.of(
                                                        "doubtful", flagged.contains(row), "cells", rows.get(row)))
                                                .toList()),
                "charts",
                charts.stream().map(Chart::values).toList(),
                "links",
                links.entrySet().stream()
                        .map(link -> Map.of("text", link.getKey(), "href", link.getValue()))
                        .toList());
    }
}
