package org.latentmap.internal.engine.spifa;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.mapping.Shown;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.approximate.ItemFields;
import org.latentmap.internal.survey.Survey;

/** The report's part on the items' own fields: how strong each is, and where it is high and low. */
final class ItemFieldSection {
    /** So many of the strongest fields are drawn on the map, since each adds a value for every place to the page. */
    private static final int MAX_DRAWN = 12;

    private ItemFieldSection() {}

    static void add(ItemFields fields, SpifaContent content, Shown shown) {
        Survey survey = content.fit().survey();
        Locations locations = requireNonNull(content.respondents().locations());
        int[] used = content.usedRows();
        int[] strongestFirst = Vectors.order(survey.items().size(), item -> -fields.sd(item));
        boolean covariates = !survey.covariates().isEmpty();
        List<List<String>> rows = new ArrayList<>();
        for (int item : strongestFirst) {
            double[] values = fields.fieldAtHouseholds(item);
            int[] rising = Vectors.order(values.length, row -> values[row]);
            String name = survey.names().get(item);
            rows.add(Lists.join(
                    List.of(
                            name,
                            Section.fixed(fields.sd(item), 2),
                            Words.distance(fields.rangeMetres(item)),
                            place(locations, used[rising[rising.length - 1]]),
                            place(locations, used[rising[0]])),
                    covariates ? List.of(Section.fixed(fields.covariateSd(item), 2)) : List.of()));
            if (rows.size() <= MAX_DRAWN) {
                shown.drawing()
                        .scores()
                        .add(new MapView.Scores(
                                "item " + name,
                                "ownField",
                                "Own field of " + name,
                                "Where the answers are higher or lower than the factors and any covariates would make them."
                                        + " Far from 0, the item means something else than it does elsewhere.",
                                values));
            }
        }
        Optional<ValidationVerdict> verdict = content.validation().map(found -> new ValidationVerdict(found, survey));
        shown.sections()
                .add(Section.of(
                                "item-fields",
                                "Where items go their own way",
                                "Each item has a field of its own, for the pattern that the factors do not carry. The items'"
                                        + " maps include it, and the factors' maps do not. An sd below about 0.2 changes"
                                        + " little. To see one of the strongest fields, choose its item on the map."
                                        + (verdict.isEmpty()
                                                ? ""
                                                : " A shaded item's own map is clearly better at held-out places."))
                        .withTable(
                                Lists.join(
                                        List.of(
                                                "Item",
                                                "Sd of its field",
                                                "Range",
                                                "Highest at (x, y)",
                                                "Lowest at (x, y)"),
                                        covariates ? List.of("Sd of its own covariate effects") : List.of()),
                                rows,
                                rank -> verdict.filter(each -> each.goesItsOwnWay(strongestFirst[rank]))
                                        .isPresent()));
    }

    private static String place(Locations locations, int row) {
        return Words.digits(locations.x()[row], 7) + ", "
                + Words.digits(locations.y()[row], 7);
    }
}
