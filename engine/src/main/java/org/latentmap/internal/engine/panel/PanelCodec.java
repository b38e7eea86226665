package org.latentmap.internal.engine.panel;

import org.latentmap.internal.areas.Regions;
import org.latentmap.internal.fit.SharedCodec;
import org.latentmap.internal.fitformat.StoredPanel;
import org.latentmap.internal.fitformat.StoredPolygons;
import org.latentmap.internal.panel.FactorChoice;
import org.latentmap.internal.panel.PanelData;
import org.latentmap.internal.panel.PanelModel;

/** Turns {@link PanelDetails} into the format's records, and back. */
public final class PanelCodec {
    private PanelCodec() {}

    public static StoredPanel store(PanelDetails details) {
        PanelData data = details.data();
        PanelModel model = details.model();
        Regions regions = details.regions();
        FactorChoice choice = details.choice();
        return new StoredPanel(
                new StoredPanel.Data(
                        data.variables(),
                        data.regions(),
                        data.times(),
                        data.values(),
                        SharedCodec.storePositions(data.centres()),
                        data.neighbours()),
                new StoredPanel.Model(
                        model.leads(),
                        model.lags(),
                        model.common(),
                        store(model.spatial()),
                        model.horizon(),
                        model.hasLastingErrors()),
                regions == null ? null : regions.store(),
                details.times(),
                details.cells(),
                details.byTime(),
                choice == null ? null : new StoredPanel.Choice(choice.correlations(), choice.distances()));
    }

    public static PanelDetails restore(StoredPanel stored) {
        StoredPanel.Data data = stored.data();
        StoredPanel.Model model = stored.model();
        StoredPolygons regions = stored.regions();
        StoredPanel.Choice choice = stored.choice();
        return new PanelDetails(
                new PanelData(
                        data.variables(),
                        data.regions(),
                        data.times(),
                        data.values(),
                        SharedCodec.restorePositions(data.centres()),
                        data.neighbours()),
                new PanelModel(
                        model.leads(),
                        model.lags(),
                        model.common(),
                        restore(model.spatial()),
                        model.lastingErrors() ? PanelModel.Errors.LASTING : PanelModel.Errors.FRESH,
                        model.horizon()),
                regions == null ? null : Regions.restore(regions),
                stored.times(),
                stored.cells(),
                stored.byTime(),
                choice == null ? null : new FactorChoice(choice.correlations(), choice.distances()));
    }

    private static StoredPanel.Covariance store(PanelModel.Spatial spatial) {
        return switch (spatial) {
            case FREE -> StoredPanel.Covariance.FREE;
            case GUARDED -> StoredPanel.Covariance.GUARDED;
            case SPARSE -> StoredPanel.Covariance.SPARSE;
            case NONE -> StoredPanel.Covariance.NONE;
        };
    }

    private static PanelModel.Spatial restore(StoredPanel.Covariance spatial) {
        return switch (spatial) {
            case FREE -> PanelModel.Spatial.FREE;
            case GUARDED -> PanelModel.Spatial.GUARDED;
            case SPARSE -> PanelModel.Spatial.SPARSE;
            case NONE -> PanelModel.Spatial.NONE;
        };
    }
}
