package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.spifa.model.SpatialField;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemLikelihood;

/** One variable of the summary and the draws. */
record Reported(String name, Value value) {
    /** Its value in a draw, in which each factor is reported times its multiplier. */
    interface Value {
        double of(State state, double[] multiplier, Parameters draw);
    }

    static List<Reported> all(Structure structure) {
        List<Reported> all = new ArrayList<>();
        IntStream.range(0, structure.items)
                .forEach(item -> addItem(structure.survey.items().get(item), item, all));
        for (Loading loading : structure.loadings) {
            if (!loading.isFixed()) {
                all.add(new Reported(
                        loading.name(),
                        (state, multiplier, draw) -> draw.loadings()[loading.item()][loading.factor()]));
            }
        }
        addFields(structure, all);
        List<String> factors = structure.model.factorNames();
        IntStream.range(0, structure.clusteredFactors())
                .forEach(k -> all.add(new Reported(
                        Variables.clusterSd(factors.get(k)),
                        (state, multiplier, draw) -> Math.exp(state.logClusterSd[k]) * Math.abs(multiplier[k]))));
        for (int first = 0; first < factors.size(); first++) {
            for (int second = first + 1; second < factors.size(); second++) {
                int k = first;
                int l = second;
                all.add(new Reported(
                        Variables.correlation(factors.get(k), factors.get(l)),
                        (state, multiplier, draw) -> draw.noise()[k][l] / Math.abs(multiplier[k] * multiplier[l])));
            }
        }
        structure.effects.forEach(effect -> all.add(new Reported(
                effect.name(), (state, multiplier, draw) -> draw.effects()[effect.factor()][effect.column()])));
        IntStream.range(0, structure.smooths.size()).forEach(s -> {
            Structure.Smooth smooth = structure.smooths.get(s);
            all.add(new Reported(
                    smooth.name(),
                    (state, multiplier, draw) ->
                            Math.exp(state.logSmoothSd[s]) * Math.abs(multiplier[smooth.factor()])));
        });
        return all;
    }

    private static void addItem(Item item, int j, List<Reported> all) {
        for (ItemLikelihood.Variable variable : item.likelihood().variables()) {
            all.add(new Reported(
                    variable.name(),
                    (state, multiplier, draw) -> variable.value().of(draw.easiness()[j], draw.ancillary()[j])));
        }
    }

    private static void addFields(Structure structure, List<Reported> all) {
        List<String> names =
                structure.model.fields().stream().map(SpatialField::name).toList();
        IntFunction<Value> sd = g -> (state, multiplier, draw) ->
                Math.exp(state.logSd[g]) * Math.abs(multiplier[structure.spatial[g].factor()]);
        IntStream.range(0, names.size())
                .forEach(g -> all.add(new Reported(Variables.fieldSd(names.get(g)), sd.apply(g))));
        for (Structure.Link link : structure.links) {
            all.add(new Reported(
                    Variables.fieldLoading(structure.model.factorNames().get(link.factor()), names.get(link.field())),
                    (state, multiplier, draw) -> draw.mixing()[link.factor()][link.field()]
                            * sd.apply(link.field()).of(state, multiplier, draw)));
        }
        IntStream.range(0, names.size())
                .forEach(g -> all.add(new Reported(
                        Variables.range(names.get(g)), (state, multiplier, draw) -> Math.exp(state.logRange[g]))));
    }
}
