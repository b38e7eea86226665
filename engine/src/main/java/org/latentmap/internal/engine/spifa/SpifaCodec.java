package org.latentmap.internal.engine.spifa;

import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.fitformat.StoredSpifa;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Item;

/** Turns a survey's items and covariates, and the fields' method, into the records of {@link StoredSpifa}, and back. */
final class SpifaCodec {
    private SpifaCodec() {}

    static StoredSpifa.StoredItem store(Item item) {
        Item.Scale scale = item.scale();
        return new StoredSpifa.StoredItem(
                item.name(),
                store(item.type()),
                item.labels(),
                new StoredSpifa.StoredScale(scale.log(), scale.shift(), scale.centre(), scale.spread()));
    }

    static Item restore(StoredSpifa.StoredItem item) {
        StoredSpifa.StoredScale scale = item.scale();
        return new Item(
                item.name(),
                restore(item.type()),
                item.labels(),
                new Item.Scale(scale.log(), scale.shift(), scale.centre(), scale.spread()));
    }

    static StoredSpifa.StoredCovariate store(Covariate each) {
        return new StoredSpifa.StoredCovariate(
                each.name(), store(each.type()), each.levels(), each.low(), each.high(), each.spread(), each.centres());
    }

    static Covariate restore(StoredSpifa.StoredCovariate each) {
        return new Covariate(
                each.name(),
                restore(each.type()),
                each.levels(),
                each.low(),
                each.high(),
                each.spread(),
                each.centres());
    }

    static StoredSpifa.StoredFieldMethod store(FieldMethod method) {
        return switch (method) {
            case DENSE -> StoredSpifa.StoredFieldMethod.DENSE;
            case VECCHIA -> StoredSpifa.StoredFieldMethod.VECCHIA;
            case AUTO -> throw new IllegalArgumentException("A fit has a resolved method.");
        };
    }

    static FieldMethod restore(StoredSpifa.StoredFieldMethod method) {
        return switch (method) {
            case DENSE -> FieldMethod.DENSE;
            case VECCHIA -> FieldMethod.VECCHIA;
        };
    }

    private static StoredSpifa.ItemType store(Item.Type type) {
        return switch (type) {
            case BINARY -> StoredSpifa.ItemType.BINARY;
            case ORDINAL -> StoredSpifa.ItemType.ORDINAL;
            case CONTINUOUS -> StoredSpifa.ItemType.CONTINUOUS;
            case COUNT -> StoredSpifa.ItemType.COUNT;
        };
    }

    private static Item.Type restore(StoredSpifa.ItemType type) {
        return switch (type) {
            case BINARY -> Item.Type.BINARY;
            case ORDINAL -> Item.Type.ORDINAL;
            case CONTINUOUS -> Item.Type.CONTINUOUS;
            case COUNT -> Item.Type.COUNT;
        };
    }

    private static StoredSpifa.CovariateType store(Covariate.Type type) {
        return switch (type) {
            case NUMERIC -> StoredSpifa.CovariateType.NUMERIC;
            case CATEGORICAL -> StoredSpifa.CovariateType.CATEGORICAL;
            case SMOOTH -> StoredSpifa.CovariateType.SMOOTH;
        };
    }

    private static Covariate.Type restore(StoredSpifa.CovariateType type) {
        return switch (type) {
            case NUMERIC -> Covariate.Type.NUMERIC;
            case CATEGORICAL -> Covariate.Type.CATEGORICAL;
            case SMOOTH -> Covariate.Type.SMOOTH;
        };
    }
}
