package org.latentmap.internal.index;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.sampler.Monitored;
import org.latentmap.internal.sampler.SnapshotLayout;

/**
 * Where each unknown lies in a snapshot; saved fits rely on it. The centre is the mean index of all tracts, and has
 * been subtracted from the index and the city effects. An unknown that a model lacks is stored as 0.
 */
public record IndexLayout(IndexData data, IndexModel model, int indicators, int cities) implements SnapshotLayout {
    public static final int CENTRE = 0;
    public static final int FIELD_SD = 1;
    public static final int RANGE = 2;

    public static IndexLayout of(IndexData data, IndexModel model) {
        return new IndexLayout(
                data, model, data.indicators().size(), data.cities().size());
    }

    public int intercept(int k) {
        return 3 + k;
    }

    public int loading(int k) {
        return intercept(indicators) + k;
    }

    public int residualSd(int k) {
        return loading(indicators) + k;
    }

    public int cityEffect(int city) {
        return residualSd(indicators) + city;
    }

    public int noiseSd(int city) {
        return cityEffect(cities) + city;
    }

    public int carSd(int city) {
        return noiseSd(cities) + city;
    }

    public int index(int tract) {
        return carSd(cities) + tract;
    }

    @Override
    public int size() {
        return index(data.tracts());
    }

    /** The entries that the summary reports. */
    private IntStream entries() {
        int several = cities > 1 ? cities : 0;
        return Stream.of(
                        IntStream.range(FIELD_SD, model.hasField(data) ? RANGE + 1 : several > 0 ? RANGE : FIELD_SD),
                        IntStream.range(intercept(0), loading(0)),
                        IntStream.range(loading(1), cityEffect(several)),
                        IntStream.range(
                                noiseSd(0), model.aggregates() ? noiseSd(0) : model.hasCar() ? index(0) : carSd(0)))
                .flatMapToInt(part -> part);
    }

    double[] reported(double[] state) {
        return entries().mapToDouble(entry -> state[entry]).toArray();
    }

    @Override
    public List<Monitored> monitored() {
        return Monitored.among("an area's index", data.tracts(), this::index);
    }

    @Override
    public List<String> variables() {
        List<String> all = new ArrayList<>(List.of("centre", Variables.fieldSd("city"), Variables.range("city")));
        data.indicators().forEach(name -> all.add("intercept[" + name + "]"));
        data.indicators().forEach(name -> all.add(Variables.loading(name, "index")));
        data.indicators().forEach(name -> all.add(Variables.residualSd(name)));
        for (String stem : List.of("city_effect", "noise_sd", "car_sd")) {
            data.cities().forEach(name -> all.add(stem + "[" + name + "]"));
        }
        return entries().mapToObj(all::get).toList();
    }
}
