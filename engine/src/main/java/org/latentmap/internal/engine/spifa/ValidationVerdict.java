package org.latentmap.internal.engine.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.latentmap.api.Warning;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.approximate.Validation;
import org.latentmap.internal.survey.Survey;

/** What a hold-out check means, in plain words. */
record ValidationVerdict(Validation found, Survey survey) {
    /** A skill is told from chance at this many standard errors. One item of many needs more. */
    private static final double CLEAR = 2;

    private static final double CLEAR_AMONG_MANY = 2.5;

    /** A smaller gain in skill is of no use, however sure it is. */
    private static final double USEFUL_GAIN = 0.005;

    private static final double USEFUL_GAIN_OF_ITEM = 0.02;

    /** Factors that carry less than this share of the attainable skill are a poor summary. */
    private static final double GOOD_SHARE = 2.0 / 3;

    /** The 95% intervals fail if their coverage is below this, and also too low for chance. */
    private static final double LOWEST_COVERAGE = 0.92;

    static String percent(double share) {
        return Section.fixed(100 * share, Math.abs(share) < 0.095 ? 1 : 0) + "%";
    }

    private static String withError(Validation.Skill skill) {
        return percent(skill.value()) + " (standard error " + percent(skill.se()) + ")";
    }

    private static boolean isUseful(Validation.Skill skill) {
        return skill.isClear(CLEAR) && skill.value() > USEFUL_GAIN;
    }

    /** The share of the attainable skill that the factors carry. Empty if there is none to speak of. */
    OptionalDouble share() {
        Validation.Scores overall = found.overall();
        return isUseful(overall.attainable())
                ? OptionalDouble.of(Math.max(
                        0,
                        Math.min(
                                1,
                                overall.factors().value() / overall.attainable().value())))
                : OptionalDouble.empty();
    }

    boolean intervalsHold() {
        double chance = Math.sqrt(0.95 * 0.05 / found.intervals());
        return !(found.coverage() < Math.min(LOWEST_COVERAGE, 0.95 - CLEAR_AMONG_MANY * chance));
    }

    boolean goesItsOwnWay(int item) {
        Validation.Skill gain = found.items().get(item).fromItems();
        return gain.isClear(CLEAR_AMONG_MANY) && gain.value() > USEFUL_GAIN_OF_ITEM;
    }

    /** The items that their own fields predict clearly better, those that gain most first. */
    List<String> waywardItems() {
        return Arrays.stream(Vectors.order(
                        found.items().size(),
                        item -> -found.items().get(item).fromItems().value()))
                .filter(this::goesItsOwnWay)
                .mapToObj(survey.names()::get)
                .toList();
    }

    /** How much the map predicts, how much of the attainable that is, and whether its intervals hold. */
    String inWords() {
        Validation.Scores overall = found.overall();
        String subject = survey.covariates().isEmpty() ? "the map" : "the map with its covariates";
        String skill = overall.factors().value() > 0
                ? " removes " + withError(overall.factors()) + " of the error of guessing the survey's average."
                : " predicts the answers no better than the survey's average does.";
        OptionalDouble share = share();
        return "At places that were held out, " + subject + skill
                + (share.isEmpty()
                        ? ""
                        : " A separate map for each item removes "
                                + percent(overall.attainable().value()) + ", so the factors carry "
                                + percent(share.getAsDouble()) + " of what is attainable.")
                + (intervalsHold() ? " The 95% intervals hold: " : " The 95% intervals do not hold: only ")
                + percent(found.coverage()) + " of them covered what was found there.";
    }

    /** Each names a weakness and the next step. */
    List<Warning> warnings() {
        Validation.Scores overall = found.overall();
        List<String> messages = new ArrayList<>();
        if (!isUseful(overall.fromPlace())) {
            messages.add("Place predicts nothing that this survey can tell from chance"
                    + (survey.covariates().isEmpty() ? "" : ", once the covariates are known")
                    + ". Do not choose between unsurveyed places by the field's pattern. Add --covariates that explain the"
                    + " answers, or survey more places that lie closer together.");
        }
        if (isUseful(overall.fromItems()) && share().orElse(1) < GOOD_SHARE) {
            List<String> wayward = waywardItems();
            messages.add("The factors are a poor summary of these items, which have patterns of their own"
                    + (wayward.isEmpty() ? "" : ", above all " + Words.some(wayward, 5))
                    + ". Map the items one by one with --item-maps, or look for more factors with --factors auto.");
        }
        if (!intervalsHold()) {
            messages.add(
                    "The map is surer than it should be, so treat its intervals and hotspots with caution. "
                            + (survey.clusters().isEmpty()
                                    ? "If respondents were sampled in villages or the like, name that column with --cluster."
                                    : "Look for places with unusual answers in the scores, and for --covariates that explain them."));
        }
        return messages.stream()
                .map(message -> new Warning(Warning.Kind.MODEL, message))
                .toList();
    }
}
