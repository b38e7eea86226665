package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.model.Constraint;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.spifa.model.SpatialField;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

/** A draw from the prior of a model that has one of everything, made by other means than the sampler's. */
final class MixedModel {
    static final FieldSpec SMOOTH = new FieldSpec(Kernel.MATERN32, SmallModel.FIELD.range(), SmallModel.FIELD.sd());
    static final ModelSpec MODEL = new ModelSpec(
            List.of(
                    new FactorSpec("a", Surveys.items(1, 2, 3), null, null),
                    new FactorSpec("b", Surveys.items(4, 5), SMOOTH, null),
                    new FactorSpec("c", Surveys.items(6, 7), null, null)),
            List.of(new SpatialField("common", List.of("a", "b"), SmallModel.FIELD)),
            Map.of("effect[x,a]", new NormalPrior(0.5, 0.5)),
            Map.of(),
            Map.of("loading[q4,b]", new Constraint(false, -1), "loading[q6,c]", new Constraint(true, 0.8)),
            1.5,
            false);

    private static final int[] CATEGORIES = {2, 4, 0, 2, 3, 0, 2};
    private static final int[] FACTOR_OF = {0, 0, 0, 1, 1, 2, 2};

    final Survey survey;
    final Map<String, Double> truth = new HashMap<>();

    private final double[][] fields;
    private final double[][] noise;
    private final double[][] clusterEffects;
    private final double[][] correlation;
    private final RandomGenerator random;

    MixedModel(List<Position> places, int households, RandomGenerator random) {
        this(places, households, false, random);
    }

    /** Cluster c has c + 1 households in a row, so clusters span places and places hold several clusters. */
    MixedModel(List<Position> places, int households, boolean clustered, RandomGenerator random) {
        this.random = random;
        double[][] values = {
            IntStream.range(0, households).mapToDouble(i -> Math.sin(3 * i)).toArray(),
            IntStream.range(0, households).mapToDouble(i -> i % 3).toArray()
        };
        List<Covariate> covariates = List.of(
                Covariate.of("x", Covariate.Type.SMOOTH, List.of(), values[0]),
                Covariate.of("g", Covariate.Type.CATEGORICAL, List.of("p", "q", "r"), values[1]));
        fields = new double[][] {
            field("b", places, r -> (1 + Math.sqrt(3) * r) * Math.exp(-Math.sqrt(3) * r)),
            field("common", places, r -> Math.exp(-r))
        };
        double ratio = random.nextGaussian();
        truth.put("field_loading[b,common]", ratio * truth.get("field_sd[common]"));
        correlation = SmallModel.lkjByRejection(random);
        truth.putAll(Map.of(
                "correlation[a,b]",
                correlation[0][1],
                "correlation[a,c]",
                correlation[0][2],
                "correlation[b,c]",
                correlation[1][2]));
        noise = Stream.generate(() -> normal(new DMatrixRMaj(correlation)))
                .limit(households)
                .toArray(double[][]::new);
        double[][] effects = Stream.of("a", "b", "c").map(this::effects).toArray(double[][]::new);
        Clusters clusters = Clusters.of(
                "village",
                IntStream.range(0, households)
                        .mapToObj(i -> (int) (Math.sqrt(2 * i + 1) - 0.5))
                        .toList());
        clusterEffects = Stream.of("a", "b", "c")
                .filter(factor -> clustered)
                .map(factor -> clusterEffects(factor, clusters.count()))
                .toArray(double[][]::new);
        double[][] theta = new double[households][];
        for (int i = 0; i < households; i++) {
            int household = i;
            int place = i % places.size();
            double[] design = Covariate.expand(covariates, c -> values[c][household]);
            theta[i] = new double[] {fields[1][place], fields[0][place] + ratio * fields[1][place], 0};
            Arrays.setAll(theta[i], k -> theta[household][k] + noise[household][k] + Vectors.dot(effects[k], design));
            for (int k = 0; k < clusterEffects.length; k++) {
                theta[i][k] += clusterEffects[k][clusters.indices()[i]];
            }
        }
        List<Item> items = IntStream.range(0, 7)
                .mapToObj(j -> CATEGORIES[j] == 0
                        ? Item.continuous("q" + (j + 1), Item.Scale.NONE)
                        : Item.of("q" + (j + 1), List.of("w", "x", "y", "z").subList(0, CATEGORIES[j])))
                .toList();
        float[][] answers =
                IntStream.range(0, 7).mapToObj(j -> answers(j, theta)).toArray(float[][]::new);
        Survey plain = new Survey(
                items,
                answers,
                IntStream.range(0, households)
                        .mapToObj(i -> places.get(i % places.size()))
                        .toList(),
                covariates,
                values);
        survey = clustered ? plain.withClusters(clusters) : plain;
    }

    private double[] clusterEffects(String factor, int clusters) {
        double sd = keep("cluster_sd[" + factor + "]", 0.3 * Math.exp(random.nextGaussian()));
        double[] effects = Vectors.gaussian(clusters, random);
        Vectors.scale(effects, sd);
        return effects;
    }

    private double keep(String name, double value) {
        truth.put(name, value);
        return value;
    }

    private double[] normal(DMatrixRMaj covariance) {
        Matrices.cholesky(covariance);
        DMatrixRMaj white = new DMatrixRMaj(covariance.numRows, 1);
        Arrays.setAll(white.data, i -> random.nextGaussian());
        return CommonOps_DDRM.mult(covariance, white, null).data;
    }

    private double[] field(String name, List<Position> places, DoubleUnaryOperator kernel) {
        double range = keep("range[" + name + "]", 250 * Math.exp(0.6 * random.nextGaussian()));
        DMatrixRMaj matrix = new DMatrixRMaj(places.size(), places.size());
        Arrays.setAll(
                matrix.data,
                at -> kernel.applyAsDouble(
                        places.get(at / places.size()).metresTo(places.get(at % places.size())) / range));
        double[] values = normal(matrix);
        Vectors.scale(values, keep("field_sd[" + name + "]", 0.8 * Math.exp(0.5 * random.nextGaussian())));
        return values;
    }

    private double[] effects(String factor) {
        double sd = keep("smooth_sd[x," + factor + "]", 0.4 * Math.exp(random.nextGaussian()));
        DoubleStream.Builder effects = DoubleStream.builder();
        effects.add(keep(
                "effect[x," + factor + "]",
                factor.equals("a") ? random.nextGaussian(0.5, 0.5) : random.nextGaussian()));
        IntStream.rangeClosed(1, 8)
                .forEach(k -> effects.add(keep("effect[x~" + k + "," + factor + "]", sd * random.nextGaussian())));
        Stream.of("q", "r")
                .forEach(level -> effects.add(keep("effect[g=" + level + "," + factor + "]", random.nextGaussian())));
        return effects.build().toArray();
    }

    private float[] answers(int j, double[][] theta) {
        String item = "q" + (j + 1);
        double easiness = keep("easiness[" + item + "]", random.nextGaussian());
        double free = random.nextGaussian();
        double loading = keep(
                "loading[" + item + "," + "abc".charAt(FACTOR_OF[j]) + "]",
                j == 3 ? -Math.abs(free) : j == 5 ? 0.8 : free);
        double sd =
                CATEGORIES[j] == 0 ? keep("residual_sd[" + item + "]", 0.6 * Math.exp(0.5 * random.nextGaussian())) : 1;
        double[] cuts = new double[Math.max(1, CATEGORIES[j] - 1)];
        Arrays.setAll(cuts, k -> k == 0 ? 0 : cuts[k - 1] + 0.7 * Math.exp(random.nextGaussian()));
        Vectors.shift(cuts, -Vectors.mean(cuts));
        IntStream.range(0, cuts.length)
                .forEach(k -> keep("threshold[" + item + "," + (k + 1) + "]", cuts[k] - easiness));
        return Vectors.toFloats(Arrays.stream(theta)
                .mapToDouble(own -> easiness + loading * own[FACTOR_OF[j]] + sd * random.nextGaussian())
                .map(z -> random.nextDouble() < 0.1
                        ? Double.NaN
                        : CATEGORIES[j] == 0
                                ? z
                                : (double) Arrays.stream(cuts)
                                        .filter(cut -> z > cut)
                                        .count())
                .toArray());
    }

    /** The generating values as the sampler holds them. The places must be in the structure's order. */
    State state(Structure structure) {
        State state = new State(structure);
        for (int j = 0; j < 7; j++) {
            String item = "q" + (j + 1);
            boolean continuous = CATEGORIES[j] == 0;
            state.easiness[j] = truth.get("easiness[" + item + "]");
            state.loadings[j] = truth.get(structure.loadings[j].name());
            Arrays.setAll(
                    state.ancillary[j],
                    k -> Math.log(
                            continuous
                                    ? truth.get("residual_sd[" + item + "]")
                                    : truth.get(Variables.threshold(item, k + 2))
                                            - truth.get(Variables.threshold(item, k + 1))));
        }
        for (int g = 0; g < 2; g++) {
            state.logSd[g] = Math.log(truth.get(g == 0 ? "field_sd[b]" : "field_sd[common]"));
            state.logRange[g] = Math.log(truth.get(g == 0 ? "range[b]" : "range[common]"));
            state.field[g] = fields[g].clone();
        }
        state.ratio[0] = truth.get("field_loading[b,common]") / truth.get("field_sd[common]");
        Arrays.setAll(
                state.logSmoothSd,
                s -> Math.log(truth.get(structure.smooths.get(s).name())));
        Arrays.setAll(state.effects, e -> truth.get(structure.effects.get(e).name()) / state.effectScale(e));
        IntStream.range(0, 3).forEach(k -> Arrays.setAll(state.noise[k], i -> noise[i][k]));
        Arrays.setAll(state.logClusterSd, k -> Math.log(truth.get("cluster_sd[" + "abc".charAt(k) + "]")));
        Arrays.setAll(state.clusterEffects, k -> clusterEffects[k].clone());
        SmallModel.setCorrelation(state, correlation);
        return state;
    }

    /** Quantities that do not depend on which way factor a runs; constraints settle the other two. */
    static Map<String, Double> quantities(Function<String, Double> value, boolean clustered) {
        Map<String, Double> quantities = new HashMap<>();
        Stream.of("cluster_sd[a]", "cluster_sd[b]", "cluster_sd[c]")
                .filter(name -> clustered)
                .forEach(name -> quantities.put(name, value.apply(name)));
        Stream.of(
                        "easiness[q1]",
                        "threshold[q2,1]",
                        "threshold[q2,3]",
                        "threshold[q5,2]",
                        "easiness[q3]",
                        "residual_sd[q3]",
                        "residual_sd[q6]",
                        "loading[q4,b]",
                        "loading[q5,b]",
                        "loading[q7,c]",
                        "field_sd[b]",
                        "range[b]",
                        "field_sd[common]",
                        "range[common]",
                        "effect[x,b]",
                        "effect[x~2,c]",
                        "effect[g=r,c]",
                        "smooth_sd[x,a]",
                        "smooth_sd[x,c]",
                        "correlation[b,c]")
                .forEach(name -> quantities.put(name, value.apply(name)));
        Stream.of(
                        "loading[q1,a]",
                        "loading[q2,a]",
                        "loading[q3,a]",
                        "effect[x,a]",
                        "effect[g=q,a]",
                        "field_loading[b,common]",
                        "correlation[a,c]")
                .forEach(name -> quantities.put(name + " signed", value.apply(name) * value.apply("loading[q3,a]")));
        return quantities;
    }
}
