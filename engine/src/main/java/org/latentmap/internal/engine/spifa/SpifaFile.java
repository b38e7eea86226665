package org.latentmap.internal.engine.spifa;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipException;
import org.latentmap.api.Warning;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.fit.FitArchive;
import org.latentmap.internal.fit.FitFile;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fit.SharedCodec;
import org.latentmap.internal.fit.StoredFit;
import org.latentmap.internal.fitformat.SpifaManifest;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.job.Version;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.spifa.Scores;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Survey;

/** The entries of a survey's fit in fit.lmfit, as docs/fit-format.md gives them. */
public final class SpifaFile {
    static final String SPIFA = "spifa";

    private SpifaFile() {}

    public static void write(Fitted fitted, OutputStream stream) throws IOException {
        SpifaContent saved = fitted.content(SpifaContent.class);
        SpifaFit fit = saved.fit();
        Locations locations = saved.respondents().locations();
        FitArchive.Out out = new FitArchive.Out(stream);
        out.entry("manifest.json");
        out.bytes(new ObjectMapper().writeValueAsBytes(manifest(fitted, saved)));
        out.entry("answers.f32");
        for (float[] item : saved.respondents().all().answers()) {
            out.floats(item);
        }
        out.entry("covariates.f64");
        writeRows(out, saved.respondents().all().covariateValues());
        out.entry("coordinates.f64");
        if (locations != null) {
            out.doubles(locations.x());
            out.doubles(locations.y());
        }
        out.entry("places.f64");
        for (Position place : fit.places().positions()) {
            out.doubles(place.x(), place.y(), place.z());
        }
        out.draws(fit.draws());
        out.entry("scores.f64");
        writeRows(out, fit.scores().mean());
        writeRows(out, fit.scores().sd());
        out.entry("parameters.f64");
        for (Parameters draw : fit.kept()) {
            out.doubles(draw.rows().stream().flatMapToDouble(Arrays::stream).toArray());
        }
        out.entry("fields.bin");
        for (List<FieldDraw> field : fit.fields()) {
            for (FieldDraw draw : field) {
                out.doubles(draw.sd(), draw.rangeMetres());
                out.floats(draw.values());
            }
        }
        out.finish();
    }

    private static void writeRows(FitArchive.Out out, double[][] rows) throws IOException {
        for (double[] row : rows) {
            out.doubles(row);
        }
    }

    private static SpifaManifest manifest(Fitted fitted, SpifaContent saved) {
        SpifaFit fit = saved.fit();
        Respondents respondents = saved.respondents();
        Locations locations = respondents.locations();
        return new SpifaManifest(
                FitFile.FORMAT,
                FitFile.VERSION,
                SPIFA,
                Version.number(),
                respondents.source(),
                ModelJson.of(fit.model(), fit.survey()),
                fit.survey().items().stream().map(SpifaCodec::store).toList(),
                fit.survey().covariates().stream().map(SpifaCodec::store).toList(),
                respondents.ids(),
                locations == null ? null : locations.crs().code(),
                fit.draws().variables(),
                fit.draws().chains(),
                fit.draws().iterations(),
                fit.places().size(),
                fit.kept().size(),
                fit.meanDeviance(),
                SpifaCodec.store(saved.method()),
                fitted.approximate(),
                fitted.seed(),
                fit.run().warmup(),
                fit.run().warmupCpuSeconds(),
                fit.run().samplingCpuSeconds(),
                fit.run().timedOut(),
                fit.divergences(),
                SharedCodec.storeDiagnostics(fit.run().monitored()),
                fitted.warnings().stream().map(Warning::message).toList());
    }

    static SpifaContent read(StoredFit file) throws IOException {
        SpifaManifest manifest = file.spifaManifest();
        FitArchive.In in = file.entries();
        // A saved model spells out every prior, so no default is ever taken from this field.
        FieldSpec unused = new FieldSpec(Kernel.EXPONENTIAL, FieldSpec.DEFAULT_SD, FieldSpec.DEFAULT_SD);

        if (manifest.ids().isEmpty()) {
            throw new ZipException("it holds no rows");
        }
        Respondents respondents = readRespondents(manifest, in);
        ModelSpec model = new ModelFile(new JsonObject(manifest.model(), "model"), items -> items)
                .toSpec(respondents.all(), () -> unused);
        boolean spatial = !model.fields().isEmpty();
        in.entry("places.f64");
        List<Position> places = Arrays.stream(in.doubles(manifest.places(), 3))
                .map(xyz -> new Position(xyz[0], xyz[1], xyz[2]))
                .toList();
        Draws draws = file.readDraws();
        in.entry("scores.f64");
        int factors = model.factors().size();
        int used = respondents.used(spatial).length;
        Scores scores = new Scores(in.doubles(factors, used), in.doubles(factors, used));
        in.entry("parameters.f64");
        List<Parameters> kept = readKept(manifest, respondents.all(), model, in);
        in.entry("fields.bin");
        List<List<FieldDraw>> fields = new ArrayList<>();
        while (fields.size() < model.fields().size()) {
            fields.add(readField(manifest, in));
        }
        in.finish();
        SpifaFit fit = new SpifaFit(
                respondents.survey(spatial),
                model,
                Places.inOrder(places),
                draws,
                scores,
                kept,
                fields,
                manifest.meanDeviance(),
                file.run(),
                manifest.divergences());
        return new SpifaContent(respondents, fit, SpifaCodec.restore(manifest.fieldMethod()));
    }

    private static Respondents readRespondents(SpifaManifest manifest, FitArchive.In in) throws IOException {
        int rows = manifest.ids().size();
        in.entry("answers.f32");
        float[][] answers = new float[manifest.items().size()][];
        for (int item = 0; item < answers.length; item++) {
            answers[item] = in.floats(rows);
        }
        in.entry("covariates.f64");
        Survey all = new Survey(
                manifest.items().stream().map(SpifaCodec::restore).toList(),
                answers,
                List.of(),
                manifest.covariates().stream().map(SpifaCodec::restore).toList(),
                in.doubles(manifest.covariates().size(), rows));
        in.entry("coordinates.f64");
        String crs = manifest.crs();
        Locations locations = crs == null ? null : new Locations(Crs.parse(crs), in.doubles(rows), in.doubles(rows));
        return new Respondents(manifest.source(), manifest.ids(), all, locations);
    }

    private static List<Parameters> readKept(SpifaManifest manifest, Survey survey, ModelSpec model, FitArchive.In in)
            throws IOException {
        List<Parameters> kept = new ArrayList<>();
        while (kept.size() < manifest.keptDraws()) {
            Parameters draw = Parameters.blank(
                    survey, model.factors().size(), model.fields().size());
            DoubleBuffer values = DoubleBuffer.wrap(
                    in.doubles(draw.rows().stream().mapToInt(row -> row.length).sum()));
            draw.rows().forEach(values::get);
            kept.add(draw);
        }
        return kept;
    }

    private static List<FieldDraw> readField(SpifaManifest manifest, FitArchive.In in) throws IOException {
        List<FieldDraw> draws = new ArrayList<>();
        while (draws.size() < manifest.keptDraws()) {
            double[] head = in.doubles(2);
            draws.add(new FieldDraw(head[0], head[1], in.floats(manifest.places())));
        }
        return draws;
    }
}
