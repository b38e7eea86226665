package org.latentmap.internal.fit;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.latentmap.internal.job.Job;
import org.latentmap.internal.job.Version;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.SamplerSettings;

/** Names a fit by all that its draws depend on, so that a checkpoint is only ever continued by the same fit. */
public final class Fingerprint {
    private static final int BYTES = 12;

    private Fingerprint() {}

    /** The job's checkpoints for a fit with these settings. Its data and model are records, lists and arrays. */
    public static Checkpoints checkpoints(Job job, SamplerSettings settings, Object... dataAndModel) {
        MessageDigest digest = FitArchive.sha256();
        List<Object> sampler = List.of(
                Version.number(),
                Checkpoints.SAMPLER_REVISION,
                settings.seed(),
                settings.chains(),
                settings.warmup(),
                settings.draws().orElse(0));
        try {
            new ObjectMapper()
                    .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
                    .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
                    .writeValue(
                            new DigestOutputStream(OutputStream.nullOutputStream(), digest),
                            List.of(sampler, dataAndModel));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return job.caller().checkpoints().apply(HexFormat.of().formatHex(digest.digest(), 0, BYTES));
    }
}
