package org.latentmap.internal.cli;

import java.io.PrintWriter;
import org.latentmap.internal.operations.Catalogue;
import org.latentmap.internal.operations.CatalogueJson;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** Prints the catalogue, for programs that build forms from it. */
final class CatalogueCommand implements Command {
    @Override
    public CommandSpec spec() {
        return Command.named("catalogue", "Lists the operations and their inputs as JSON.");
    }

    @Override
    public int run(ParseResult parsed, PrintWriter out, PrintWriter err) {
        out.println(CatalogueJson.of(Catalogue.OPERATIONS));
        return 0;
    }
}
