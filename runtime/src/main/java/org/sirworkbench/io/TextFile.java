package org.sirworkbench.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;

/** Reads text as editors and spreadsheets save it: UTF-8 or UTF-16, with or without a mark, else Windows-1252. */
public final class TextFile {
    private static final int SNIFFED = 400;

    private static final Charset WESTERN = Charset.forName("windows-1252");
    /** Western words seldom have three odd letters in a row, or what a two-byte letter of UTF-8 turns into. */
    private static final Pattern GARBLED = Pattern.compile("[^\\x00-\\x7F]{3}|Ã[^\\x00-\\x7F]");

    private TextFile() {}

    /** Whether text that had to be decoded as Windows-1252 looks as if it was something else. */
    public static boolean isGarbled(byte[] bytes, String text) {
        return wide(bytes).isEmpty()
                && utf8(bytes).isEmpty()
                && GARBLED.matcher(text).find();
    }

    /** The text, with every line ending as a line feed. */
    public static String read(Path file, long mostBytes) {
        return decode(bytes(file, mostBytes));
    }

    public static byte[] bytes(Path file, long mostBytes) {
        try {
            if (Files.isDirectory(file)) {
                throw new SirException(Code.FILE, file + " is a folder, not a file", "name a file inside it");
            }
            try (var in = Files.newInputStream(file)) {
                byte[] bytes = Files.size(file) > mostBytes ? null : in.readNBytes((int) mostBytes + 1);
                if (bytes == null || bytes.length > mostBytes) {
                    throw new SirException(
                            Code.LIMIT,
                            file + " is larger than " + (mostBytes >> 20) + " MB, which is the limit",
                            "check that it is the right file, or split it");
                }
                return bytes;
            }
        } catch (NoSuchFileException e) {
            throw new SirException(Code.FILE, "there is no file " + file, suggestion(file));
        } catch (IOException e) {
            throw new SirException(
                    Code.FILE,
                    "cannot read " + file + ": "
                            + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage()),
                    "check the file and its permissions");
        }
    }

    public static String decode(byte[] bytes) {
        String text = wide(bytes)
                .map(charset -> new String(bytes, charset))
                .or(() -> utf8(bytes))
                .orElseGet(() -> new String(bytes, WESTERN));
        return (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    private static Optional<Charset> wide(byte[] bytes) {
        int start = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (start == 0xFFFE0000 || start == 0x0000FEFF) {
            return Optional.of(Charset.forName(start == 0xFFFE0000 ? "UTF-32LE" : "UTF-32BE"));
        }
        int length = Math.min(bytes.length, SNIFFED);
        int[] zeros = new int[2];
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (start >>> 16 == 0xFFFE || (zeros[1] > length / 4 && zeros[0] < length / 8)) {
            return Optional.of(StandardCharsets.UTF_16LE);
        }
        return start >>> 16 == 0xFEFF || (zeros[0] > length / 4 && zeros[1] < length / 8)
                ? Optional.of(StandardCharsets.UTF_16BE)
                : Optional.empty();
    }

    private static Optional<String> utf8(byte[] bytes) {
        try {
            return Optional.of(StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    private static String suggestion(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        String[] neighbours = folder == null || !folder.getFileSystem().equals(FileSystems.getDefault())
                ? null
                : folder.toFile().list();
        return Spelling.nearest(
                        String.valueOf(file.getFileName()),
                        neighbours == null
                                ? List.of()
                                : Arrays.stream(neighbours).sorted().toList())
                .map(name -> "did you mean '" + name + "'?")
                .orElse("it was looked for in " + folder);
    }
}
