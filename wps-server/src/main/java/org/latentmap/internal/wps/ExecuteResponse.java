package org.latentmap.internal.wps;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.latentmap.internal.formats.FileFormat;
import org.latentmap.internal.xml.XmlOutput;

/**
 * A job's status document.
 *
 * @param folder where the job's files are
 * @param stored whether the status can be asked for again
 */
record ExecuteResponse(Offering offering, JobStatus job, Path folder, String base, boolean stored) {

    void write(XmlOutput xml) throws IOException {
        String service = base + "/wps?service=WPS&version=1.0.0&request=";
        Descriptions.root(
                xml,
                "wps:ExecuteResponse",
                "serviceInstance",
                service + "GetCapabilities",
                "statusLocation",
                stored ? service + "GetExecutionStatus&executionId=" + job.id() : null);
        Descriptions.brief(xml, offering);
        status(xml);
        if (!job.lineage().isEmpty()) {
            lineage(xml);
        }
        if (job.state() == JobStatus.State.SUCCEEDED) {
            xml.start("wps:ProcessOutputs");
            for (Execute.Wanted output : job.outputs()) {
                output(xml, output);
            }
        }
    }

    private void status(XmlOutput xml) throws IOException {
        xml.start(
                "wps:Status",
                "creationTime",
                Instant.ofEpochMilli(job.changed()).toString());
        switch (job.state()) {
            case ACCEPTED -> xml.leaf("wps:ProcessAccepted", job.message());
            case STARTED ->
                xml.leaf("wps:ProcessStarted", job.message(), "percentCompleted", String.valueOf(job.percent()));
            case SUCCEEDED -> xml.leaf("wps:ProcessSucceeded", job.message());
            case FAILED -> {
                xml.start("wps:ProcessFailed");
                Descriptions.exceptionReport(xml, job.failure());
                xml.end(1);
            }
        }
        xml.end(1);
    }

    private void lineage(XmlOutput xml) throws IOException {
        xml.start("wps:DataInputs");
        for (JobStatus.Echo input : job.lineage()) {
            xml.start("wps:Input");
            xml.leaf("ows:Identifier", input.name());
            if (input.file() != null) {
                xml.start("wps:Data");
                xml.start("wps:ComplexData", "encoding", "base64");
                xml.base64(folder.resolve(input.file()));
                xml.end(2);
            } else if (input.literal() != null) {
                xml.start("wps:Data");
                xml.leaf("wps:LiteralData", input.literal());
                xml.end(1);
            } else {
                xml.leaf("wps:Reference", "", "xlink:href", input.href());
            }
            xml.end(1);
        }
        xml.end(1);
        xml.start("wps:OutputDefinitions");
        for (Execute.Wanted output : job.outputs()) {
            xml.start("wps:Output", "mimeType", output.mimeType(), "asReference", String.valueOf(output.byReference()));
            xml.leaf("ows:Identifier", output.name());
            xml.end(1);
        }
        xml.end(1);
    }

    private void output(XmlOutput xml, Execute.Wanted output) throws IOException {
        xml.start("wps:Output");
        xml.leaf("ows:Identifier", output.name());
        xml.leaf(
                "ows:Title",
                requireNonNull(offering.outputs().get(output.name())).title.toString());
        if (output.byReference()) {
            xml.leaf(
                    "wps:Reference",
                    "",
                    "href",
                    base + "/jobs/" + job.id() + "/" + output.file(),
                    "mimeType",
                    output.mimeType());
        } else {
            boolean binary = Offering.isBinary(output.mimeType());
            Path file = folder.resolve(output.file());
            xml.start("wps:Data");
            xml.start("wps:ComplexData", "mimeType", output.mimeType(), "encoding", binary ? "base64" : null);
            if (binary) {
                xml.base64(file);
            } else if (output.mimeType().equals(FileFormat.GML.mimeTypes().get(0))) {
                xml.embed(file);
            } else {
                xml.text(file);
            }
            xml.end(2);
        }
        xml.end(1);
    }
}
