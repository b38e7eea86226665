package org.latentmap.internal.engine.items;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentmap.internal.fit.NamedFit;
import org.latentmap.internal.fit.SameData;
import org.latentmap.internal.fit.Scorer;
import org.latentmap.internal.items.AnswerScores;
import org.latentmap.internal.items.Answers;
import org.latentmap.internal.items.ItemsFit;
import org.latentmap.internal.run.Monitor;

/** Scores fits to the same answers by how well they predict an answer that is left out. */
final class ItemsScorer implements Scorer {
    private final List<ItemsFit> fits;
    private final Answers answers;
    private final int threads;

    ItemsScorer(List<NamedFit> named, int threads) {
        this.threads = threads;
        fits = named.stream()
                .map(fit -> fit.fitted().content(ItemsContent.class).fit())
                .toList();
        answers = fits.get(0).layout().answers();
        for (int index = 1; index < fits.size(); index++) {
            new SameData(named.get(0), named.get(index))
                    .require(
                            fits.get(index).layout().answers().isSameAs(answers),
                            "have different answers",
                            "Fit each model to the same file and columns.");
        }
    }

    @Override
    public Wording wording() {
        return new Wording(
                "answer",
                "The person's and the item's other answers stay in.",
                "With each person's ability and each item's difficulty counted as parameters.",
                "If that is more than a few, fit each model with --holdout.");
    }

    @Override
    public List<String> ids() {
        return IntStream.range(0, answers.size())
                .mapToObj(row -> answers.persons().get(answers.person()[row]) + ":"
                        + answers.items().get(answers.item()[row]))
                .toList();
    }

    @Override
    public Score score(int index, Monitor monitor) {
        ItemsFit fit = fits.get(index);
        AnswerScores scores = AnswerScores.of(fit, fit.layout().answers(), threads, monitor);
        return new Score(
                scores.dic(), scores.waic(), scores.loo(), Optional.empty(), () -> AnswerScores.logLikelihoods(fit));
    }
}
