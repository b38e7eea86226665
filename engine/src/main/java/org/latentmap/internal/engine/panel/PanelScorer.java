package org.latentmap.internal.engine.panel;

import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fit.NamedFit;
import org.latentmap.internal.fit.SameData;
import org.latentmap.internal.fit.Scorer;
import org.latentmap.internal.panel.PanelData;
import org.latentmap.internal.panel.PanelFit;
import org.latentmap.internal.panel.PanelPointwise;
import org.latentmap.internal.run.Monitor;

/** Scores fits to the same panel by how well they predict the variables of one region at one time. */
final class PanelScorer implements Scorer {
    private final List<Fitted> fits;
    private final List<String> ids;
    private final int threads;

    PanelScorer(List<NamedFit> named, int threads) {
        this.threads = threads;
        fits = named.stream().map(NamedFit::fitted).toList();
        PanelDetails first = details(fits.get(0));
        for (int index = 1; index < fits.size(); index++) {
            requireSameData(first, details(fits.get(index)), new SameData(named.get(0), named.get(index)));
        }
        ids = PanelPointwise.units(first.data()).stream()
                .map(unit -> first.data().regions().get(unit.region()) + ":"
                        + first.times().get(unit.time()))
                .toList();
    }

    private static PanelDetails details(Fitted fit) {
        return fit.content(PanelContent.class).details();
    }

    private static void requireSameData(PanelDetails first, PanelDetails second, SameData check) {
        PanelData one = first.data();
        PanelData other = second.data();
        check.require(
                one.regions().equals(other.regions())
                        && first.times()
                                .subList(0, one.times())
                                .equals(second.times().subList(0, other.times())),
                "have different regions or times",
                "Fit each model to the same table, with the same --id and --time.");
        check.requireSameColumns(one.variables(), other.variables());
        check.require(
                first.byTime() == second.byTime(),
                "centre their variables differently",
                "Fit each model with the same --centre.");
        int count = one.variables().size();
        for (String name : one.variables()) {
            int own = one.variables().indexOf(name);
            int match = other.variables().indexOf(name);
            IntStream.range(0, one.times())
                    .forEach(time -> check.requireSameValues(
                            name, one.values()[time * count + own], other.values()[time * count + match]));
        }
    }

    @Override
    public Wording wording() {
        return new Wording(
                "observation",
                "An observation is all variables of one region at one time. It is predicted from the region's earlier and"
                        + " later times, and from the other regions. That tests the filling of a gap, and not a forecast.",
                "From the same predictions, with the scores integrated out.",
                "Such a row has much sway over the fit, so check its values.");
    }

    @Override
    public List<String> ids() {
        return ids;
    }

    @Override
    public Score score(int index, Monitor monitor) {
        Fitted saved = fits.get(index);
        PanelContent content = saved.content(PanelContent.class);
        PanelFit fit = new PanelFit(content.details().data(), content.details().model(), content.sample());
        double[][] logLikelihoods = PanelPointwise.of(fit, Scorer.drawsFor(ids.size()), saved.seed(), threads, monitor);
        return Score.of(PanelPointwise.dic(logLikelihoods), logLikelihoods);
    }
}
