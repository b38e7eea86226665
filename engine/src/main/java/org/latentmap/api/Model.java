package org.latentmap.api;

/** A model together with its data, ready for {@link Latentmap#fit} or {@link Latentmap#map}. */
public sealed interface Model permits SpifaModel, AreaIndexModel, SpatialPanelModel, LocatedItemsModel {}
