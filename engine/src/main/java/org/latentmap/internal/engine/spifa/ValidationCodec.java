package org.latentmap.internal.engine.spifa;

import org.latentmap.internal.fitformat.StoredValidation;
import org.latentmap.internal.spifa.approximate.Validation;

/** Turns the result of a hold-out check into the records of {@link StoredValidation}, and back. */
final class ValidationCodec {
    private ValidationCodec() {}

    static StoredValidation store(Validation found) {
        return new StoredValidation(
                found.clusters(),
                store(found.overall()),
                found.items().stream().map(ValidationCodec::store).toList(),
                found.intervals(),
                found.covered());
    }

    static Validation restore(StoredValidation stored) {
        return new Validation(
                stored.clusters(),
                restore(stored.overall()),
                stored.items().stream().map(ValidationCodec::restore).toList(),
                stored.intervals(),
                stored.covered());
    }

    private static StoredValidation.Scores store(Validation.Scores scores) {
        return new StoredValidation.Scores(
                scores.answers(),
                store(scores.factors()),
                store(scores.attainable()),
                store(scores.fromItems()),
                store(scores.fromPlace()));
    }

    private static Validation.Scores restore(StoredValidation.Scores scores) {
        return new Validation.Scores(
                scores.answers(),
                restore(scores.factors()),
                restore(scores.attainable()),
                restore(scores.fromItems()),
                restore(scores.fromPlace()));
    }

    private static StoredValidation.StoredSkill store(Validation.Skill skill) {
        return new StoredValidation.StoredSkill(skill.value(), skill.se());
    }

    private static Validation.Skill restore(StoredValidation.StoredSkill skill) {
        return new Validation.Skill(skill.value(), skill.se());
    }
}
