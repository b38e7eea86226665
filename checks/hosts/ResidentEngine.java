import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import org.latentmap.internal.cli.Main;

/**
 * Runs one command line after another in one JVM, for resident.py. Each line of input is a JSON array of arguments. Each
 * line of output is an array of the exit code and of all that was printed, also by libraries, on the two streams.
 */
public final class ResidentEngine {
    public static void main(String[] unused) throws IOException {
        ObjectMapper json = new ObjectMapper();
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        PrintWriter answers = new PrintWriter(System.out, true, UTF_8);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        System.setIn(InputStream.nullInputStream());
        System.setOut(new PrintStream(out, true, UTF_8));
        System.setErr(new PrintStream(err, true, UTF_8));
        Main.configureLibraries();
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            int code = Main.run(
                    json.readValue(line, String[].class),
                    new PrintWriter(System.out, true, UTF_8),
                    new PrintWriter(System.err, true, UTF_8));
            answers.println(json.writeValueAsString(List.of(code, out.toString(UTF_8), err.toString(UTF_8))));
            out.reset();
            err.reset();
        }
        System.exit(0);
    }
}
