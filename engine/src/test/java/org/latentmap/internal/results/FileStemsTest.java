package org.latentmap.internal.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FileStemsTest {
    @Test
    void namesStayInTheFolderAndApart() {
        assertThat(FileStems.of(List.of("severe", "Severe", "../x", "<script>", "-rf", "food gap", "a/b", "a\\b")))
                .containsExactly("severe", "Severe_2", "_x", "_script_", "_rf", "food gap", "a_b", "a_b_2");
    }
}
