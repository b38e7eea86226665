package org.latentmap.internal.engine.spifa;

import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.fitformat.SpifaManifest;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Item;

/** Turns a survey's items and covariates, and the fields' method, into the records of {@link SpifaManifest}, and back. */
final class SpifaCodec {
    private SpifaCodec() {}

    static SpifaManifest.StoredItem store(Item item) {
        Item.Scale scale = item.scale();
        return new SpifaManifest.StoredItem(
                item.name(),
                store(item.type()),
                item.labels(),
                new SpifaManifest.StoredScale(scale.log(), scale.shift(), scale.centre(), scale.spread()));
    }

    static Item restore(SpifaManifest.StoredItem item) {
        SpifaManifest.StoredScale scale = item.scale();
        return new Item(
                item.name(),
                restore(item.type()),
                item.labels(),
                new Item.Scale(scale.log(), scale.shift(), scale.centre(), scale.spread()));
    }

    static SpifaManifest.StoredCovariate store(Covariate each) {
        return new SpifaManifest.StoredCovariate(
                each.name(), store(each.type()), each.levels(), each.low(), each.high(), each.spread(), each.centres());
    }

    static Covariate restore(SpifaManifest.StoredCovariate each) {
        return new Covariate(
                each.name(),
                restore(each.type()),
                each.levels(),
                each.low(),
                each.high(),
                each.spread(),
                each.centres());
    }

    static SpifaManifest.StoredFieldMethod store(FieldMethod method) {
        return switch (method) {
            case DENSE -> SpifaManifest.StoredFieldMethod.DENSE;
            case VECCHIA -> SpifaManifest.StoredFieldMethod.VECCHIA;
            case AUTO -> throw new IllegalArgumentException("A fit has a resolved method.");
        };
    }

    static FieldMethod restore(SpifaManifest.StoredFieldMethod method) {
        return switch (method) {
            case DENSE -> FieldMethod.DENSE;
            case VECCHIA -> FieldMethod.VECCHIA;
        };
    }

    private static SpifaManifest.ItemType store(Item.Type type) {
        return switch (type) {
            case BINARY -> SpifaManifest.ItemType.BINARY;
            case ORDINAL -> SpifaManifest.ItemType.ORDINAL;
            case CONTINUOUS -> SpifaManifest.ItemType.CONTINUOUS;
            case COUNT -> SpifaManifest.ItemType.COUNT;
        };
    }

    private static Item.Type restore(SpifaManifest.ItemType type) {
        return switch (type) {
            case BINARY -> Item.Type.BINARY;
            case ORDINAL -> Item.Type.ORDINAL;
            case CONTINUOUS -> Item.Type.CONTINUOUS;
            case COUNT -> Item.Type.COUNT;
        };
    }

    private static SpifaManifest.CovariateType store(Covariate.Type type) {
        return switch (type) {
            case NUMERIC -> SpifaManifest.CovariateType.NUMERIC;
            case CATEGORICAL -> SpifaManifest.CovariateType.CATEGORICAL;
            case SMOOTH -> SpifaManifest.CovariateType.SMOOTH;
        };
    }

    private static Covariate.Type restore(SpifaManifest.CovariateType type) {
        return switch (type) {
            case NUMERIC -> Covariate.Type.NUMERIC;
            case CATEGORICAL -> Covariate.Type.CATEGORICAL;
            case SMOOTH -> Covariate.Type.SMOOTH;
        };
    }
}
