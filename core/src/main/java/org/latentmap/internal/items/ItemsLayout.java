package org.latentmap.internal.items;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.sampler.Monitored;
import org.latentmap.internal.sampler.SnapshotLayout;

/**
 * What a snapshot holds, which saved fits rely on, and which variables are reported.
 *
 * @param unit of the length scales: metres, or those of the embedding
 */
public record ItemsLayout(Answers answers, ItemSpace space, ItemsModel model, double unit) implements SnapshotLayout {
    /** Beyond this, evenly spaced items stand for all in the summary. items.csv has every one. */
    private static final int MAX_REPORTED_ITEMS = 600;

    /**
     * One draw.
     *
     * @param spatial the unconstrained parameters of the {@link SpatialPrior}
     * @param sds of the abilities, slopes, log discriminations and group effects
     * @param means of each category's difficulties
     */
    public record State(Traits traits, double[] spatial, double[] sds, double[] means, double[] groupEffects) {
        List<double[]> rows() {
            return Stream.concat(Stream.of(spatial, sds, means, groupEffects), traits.rows().stream())
                    .toList();
        }
    }

    public static ItemsLayout of(Answers answers, ItemSpace space, ItemsModel model) {
        return new ItemsLayout(answers, space, model, space.frame().unit());
    }

    State blank() {
        return new State(
                Traits.blank(answers),
                new double[model.kernel() == null ? 2 : 4],
                new double[4],
                new double[answers.steps()],
                new double[model.groups().size()]);
    }

    @Override
    public int size() {
        return blank().rows().stream().mapToInt(row -> row.length).sum();
    }

    public State read(float[] snapshot) {
        State state = blank();
        int at = 0;
        for (double[] row : state.rows()) {
            for (int i = 0; i < row.length; i++) {
                row[i] = snapshot[at++];
            }
        }
        return state;
    }

    /** The summary has each item's mean over the categories, but an unordered answer has a map for each category. */
    @Override
    public List<Monitored> monitored() {
        int items = answers.items().size();
        int firstDifficulty = size() - answers.steps() * items;
        int firstAbility = size()
                - blank().traits().rows().stream().mapToInt(row -> row.length).sum();
        List<Monitored> all = new ArrayList<>(
                Monitored.among("a person's ability", answers.persons().size(), person -> firstAbility + person));
        IntStream.range(0, answers.steps() == 1 ? 0 : answers.steps())
                .forEach(step -> all.addAll(Monitored.among(
                        "an item's difficulty for "
                                + Words.quote(answers.categories().get(step + 1)),
                        items,
                        item -> firstDifficulty + step * items + item)));
        return all;
    }

    @Override
    public List<String> variables() {
        List<String> names = new ArrayList<>();
        visit(blank(), (stem, label, value) -> names.add(label.isEmpty() ? stem : stem + "[" + label + "]"));
        return names;
    }

    double[] reported(State state) {
        DoubleStream.Builder values = DoubleStream.builder();
        visit(state, (stem, label, value) -> values.add(value));
        return values.build().toArray();
    }

    private interface Visitor {
        void visit(String stem, String label, double value);
    }

    private void visit(State state, Visitor visitor) {
        double[] spatial = state.spatial();
        if (model.kernel() == null) {
            visitor.visit("car_sd", "", Math.exp(spatial[0]));
            visitor.visit("rho", "", 1 / (1 + Math.exp(-spatial[1])));
        } else {
            visitor.visit("field_sd", "difficulty", Math.exp(spatial[0]));
            visitor.visit("nugget_sd", "", Math.exp(spatial[1]));
            visitor.visit("length_scale", space.embedded() ? "x" : "east", unit * Math.exp(spatial[2]));
            visitor.visit("length_scale", space.embedded() ? "y" : "north", unit * Math.exp(spatial[3]));
        }
        Traits traits = state.traits();
        boolean[] has = {
            true,
            !answers.covariates().isEmpty(),
            model.discrimination(),
            !model.groups().isEmpty()
        };
        List<String> kinds = List.of("ability_sd", "slope_sd", "discrimination_sd", "group_sd");
        IntStream.range(0, has.length)
                .filter(kind -> has[kind])
                .forEach(kind -> visitor.visit(kinds.get(kind), "", state.sds()[kind]));
        IntStream.range(0, answers.steps())
                .forEach(step -> visitor.visit(
                        "mean_difficulty",
                        answers.steps() == 1 ? "" : answers.categories().get(step + 1),
                        state.means()[step]));
        IntStream.range(0, traits.effects().length)
                .forEach(p -> visitor.visit("effect", answers.covariates().get(p), traits.effects()[p]));
        IntStream.range(0, model.groups().size())
                .forEach(
                        group -> visitor.visit("group_effect", model.groups().get(group), state.groupEffects()[group]));
        for (int j : Vectors.spaced(answers.items().size(), MAX_REPORTED_ITEMS)) {
            String item = answers.items().get(j);
            visitor.visit("difficulty", item, traits.difficulty(j));
            if (has[1]) {
                visitor.visit("slope", item, traits.slopes()[j]);
            }
            if (model.discrimination()) {
                visitor.visit("discrimination", item, traits.discriminations()[j]);
            }
            if (model.guessing()) {
                visitor.visit("guessing", item, traits.guessing()[j]);
            }
        }
    }
}
