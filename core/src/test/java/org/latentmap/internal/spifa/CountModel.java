package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.latentmap.internal.field.Correlations;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.model.Constraint;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Effort;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

/**
 * A draw from the prior of a model with counts, made by other means than the sampler's. The first factor has a field, and a
 * second one has none. Each factor's first loading is positive, and one answer in ten is missing.
 */
final class CountModel {
    private static final NormalPrior LOADING = new NormalPrior(0.5, 0.4);
    private static final List<String> FACTORS = List.of("a", "b");

    /**
     * What is simulated.
     *
     * @param types by factor, its items' types
     * @param level the prior mean of each count's easiness
     */
    record Design(List<List<Item.Type>> types, double level, boolean effort, boolean covariate, int households) {}

    final ModelSpec model;
    final Survey survey;

    private final Map<String, Double> truth = new HashMap<>();
    private final Map<String, NormalPrior> priors = new HashMap<>(Map.of("loading", LOADING));
    private final RandomGenerator random;
    private final Design design;
    private final double[] efforts;
    private final double[] field;

    /** The places must be in the structure's order. */
    CountModel(Design design, List<Position> places, RandomGenerator random) {
        this.design = design;
        this.random = random;
        int households = design.households();
        efforts = IntStream.range(0, households)
                .mapToDouble(i -> design.effort() ? Math.exp(random.nextGaussian(1, 0.8)) : 1)
                .toArray();
        double[][] x = {Vectors.gaussian(households, random)};
        List<Covariate> covariates =
                design.covariate() ? List.of(Covariate.of("x", Covariate.Type.NUMERIC, List.of(), x[0])) : List.of();
        double range = keep(Variables.range("a"), Calibration.draw(SmallModel.FIELD.range(), random));
        field = Calibration.normal(Correlations.among(SmallModel.FIELD.kernel(), places, range), random);
        Vectors.scale(field, keep(Variables.fieldSd("a"), Calibration.draw(SmallModel.FIELD.sd(), random)));
        double[][] theta = noise(households);
        Arrays.setAll(theta[0], i -> theta[0][i] + field[i % field.length]);

        List<Item> items = new ArrayList<>();
        List<float[]> answers = new ArrayList<>();
        List<FactorSpec> factors = new ArrayList<>();
        Map<String, Constraint> constraints = new HashMap<>();
        for (int k = 0; k < design.types().size(); k++) {
            String factor = FACTORS.get(k);
            double[] scores = theta[k];
            if (design.covariate()) {
                priors.put("effect", new NormalPrior(0, 0.5));
                double effect = keep(Variables.effect("x", factor), random.nextGaussian(0, 0.5));
                Arrays.setAll(scores, i -> scores[i] + effect * Covariate.expand(covariates, c -> x[0][i])[0]);
            }
            List<String> names = new ArrayList<>();
            for (Item.Type type : design.types().get(k)) {
                Item item = item(Surveys.items(items.size() + 1).get(0), type);
                double loading = keep(Variables.loading(item.name(), factor), loading(names.isEmpty()));
                names.add(item.name());
                items.add(item);
                answers.add(answers(item, loading, scores));
            }
            constraints.put(Variables.loading(names.get(0), factor), new Constraint(false, 1));
            factors.add(new FactorSpec(factor, names, k == 0 ? SmallModel.FIELD : null, null));
        }
        model = new ModelSpec(factors, List.of(), priors, Map.of(), constraints, 1, false);
        Survey plain = new Survey(
                items,
                answers.toArray(float[][]::new),
                IntStream.range(0, households)
                        .mapToObj(i -> places.get(i % places.size()))
                        .toList(),
                covariates,
                Arrays.copyOf(x, covariates.size()));
        survey = design.effort() ? plain.withEffort(new Effort("hours", efforts)) : plain;
    }

    private double keep(String name, double value) {
        truth.put(name, value);
        return value;
    }

    /** Under LKJ(1), the correlation of two factors is uniform. */
    private double[][] noise(int households) {
        double[][] noise = {Vectors.gaussian(households, random), Vectors.gaussian(households, random)};
        if (design.types().size() == 2) {
            double correlation = keep(Variables.correlation("a", "b"), random.nextDouble(-1, 1));
            Vectors.scale(noise[1], Math.sqrt(1 - correlation * correlation));
            Vectors.addScaled(noise[1], correlation, noise[0]);
        }
        return noise;
    }

    private double loading(boolean positive) {
        double loading = random.nextGaussian(LOADING.mean(), LOADING.sd());
        return positive && loading <= 0 ? loading(true) : loading;
    }

    private static Item item(String name, Item.Type type) {
        return switch (type) {
            case BINARY -> Item.of(name, List.of("0", "1"));
            case ORDINAL -> Item.of(name, List.of("0", "1", "2"));
            case CONTINUOUS -> Item.continuous(name, Item.Scale.NONE);
            case COUNT -> Item.count(name);
        };
    }

    private float[] answers(Item item, double loading, double[] scores) {
        String name = item.name();
        NormalPrior prior = new NormalPrior(item.type() == Item.Type.COUNT ? design.level() : 0, 1);
        priors.put(Variables.easiness(name), prior);
        double easiness = random.nextGaussian(prior.mean(), prior.sd());
        if (item.type() != Item.Type.ORDINAL) {
            keep(Variables.easiness(name), easiness);
        }
        double[] eta =
                Arrays.stream(scores).map(score -> easiness + loading * score).toArray();
        double[] answers = switch (item.type()) {
            case BINARY -> categories(eta, 0);
            case ORDINAL -> {
                double half = 0.35 * Math.exp(random.nextGaussian());
                keep(Variables.threshold(name, 1), -half - easiness);
                keep(Variables.threshold(name, 2), half - easiness);
                yield categories(eta, -half, half);
            }
            case CONTINUOUS -> {
                double sd = keep(Variables.residualSd(name), 0.6 * Math.exp(0.5 * random.nextGaussian()));
                yield Arrays.stream(eta)
                        .map(mean -> random.nextGaussian(mean, sd))
                        .toArray();
            }
            case COUNT -> {
                double k = keep("dispersion[" + name + "]", 3 * Math.exp(1.5 * random.nextGaussian()));
                yield IntStream.range(0, eta.length)
                        .mapToDouble(i -> count(efforts[i] * Math.exp(eta[i]), k, random))
                        .toArray();
            }
        };
        return Vectors.toFloats(Arrays.stream(answers)
                .map(answer -> random.nextDouble() < 0.1 ? Double.NaN : answer)
                .toArray());
    }

    private double[] categories(double[] eta, double... thresholds) {
        return Arrays.stream(eta)
                .map(mean -> mean + random.nextGaussian())
                .map(latent -> (double)
                        Arrays.stream(thresholds).filter(cut -> latent > cut).count())
                .toArray();
    }

    /** Negative binomial, by the samplers of Commons Statistics. */
    static int count(double mean, double dispersion, RandomGenerator random) {
        double rate = GammaDistribution.of(dispersion, mean / dispersion)
                .createSampler(random::nextLong)
                .sample();
        return rate == 0
                ? 0
                : PoissonDistribution.of(rate).createSampler(random::nextLong).sample();
    }

    /** Of the true values among the draws of a fit with one chain. */
    Map<String, Integer> ranks(SpifaFit fit) {
        return Calibration.ranks(
                quantities(truth::get, field[0]),
                fit.draws().iterations(),
                iteration -> quantities(
                        name -> fit.draws().of(name)[0][iteration],
                        fit.fields().get(0).get(iteration).values()[0]));
    }

    private Map<String, Double> quantities(ToDoubleFunction<String> value, double fieldAtFirstPlace) {
        Map<String, Double> quantities = new HashMap<>(Map.of("field at the first place", fieldAtFirstPlace));
        truth.keySet().forEach(name -> quantities.put(name, value.applyAsDouble(name)));
        return quantities;
    }
}
