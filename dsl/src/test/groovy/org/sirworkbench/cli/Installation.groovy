package org.sirworkbench.cli

import java.nio.file.Files
import java.nio.file.Path
import java.util.jar.JarOutputStream
import java.util.jar.Manifest
import java.util.zip.Deflater
import java.util.zip.ZipEntry
import org.codehaus.groovy.control.CompilationUnit
import org.codehaus.groovy.control.Phases

/** The launcher and the classes under test, laid out as users get them. */
class Installation {
    final Path home
    final Path jar
    final Path cache

    Installation(Path home, Path launcher) {
        this.home = home
        jar = Files.createDirectories(home.resolve('lib')).resolve('sir.jar')
        cache = home.resolve('the cache')
        Files.copy(launcher, Files.createDirectories(home.resolve('bin')).resolve('sir')).toFile().executable = true
        def entries = System.getProperty('java.class.path').split(File.pathSeparator).collect { new File(it).absoluteFile }
        def files = [:]
        entries.findAll { it.directory }.each { root ->
            root.eachFileRecurse { if (it.file) { files.putIfAbsent(root.relativePath(it), it.bytes) } }
        }
        def libraries = entries.findAll { it.file && !it.name.startsWith('spock') }*.toURI()*.rawPath
        def manifest = new Manifest()
        manifest.mainAttributes.with {
            putValue('Manifest-Version', '1.0')
            putValue('Main-Class', Main.name)
            putValue('Class-Path', (['sir-part.jar'] + libraries).join(' '))
        }
        pack(jar, manifest, files)
        label('one')
    }

    /** Writes a jar whose class Label says this word. Its size and date are the same for all words of a length. */
    void label(String word) {
        def unit = new CompilationUnit()
        unit.addSource('Label.groovy', "class Label { public static final String WORD = '$word' }")
        unit.compile(Phases.CLASS_GENERATION)
        def part = jar.resolveSibling('sir-part.jar')
        pack(part, new Manifest(), ['Label.class': unit.classes[0].bytes])
        part.toFile().lastModified = 1_000_000_000_000
    }

    /** Runs a line of shell in the home folder, with sir on the path. */
    Map shell(Map environment = [:], String line) {
        def builder = new ProcessBuilder('sh', '-c', line).directory(home.toFile()).redirectError(home.resolve('err').toFile())
        def variables = builder.environment()
        variables.keySet().removeAll(['DISPLAY', 'SIR_JAVA_OPTS', 'JAVA_TOOL_OPTIONS', 'JDK_JAVA_OPTIONS', '_JAVA_OPTIONS'])
        variables.putAll(PATH: "$home/bin:$variables.PATH".toString(), JAVA_HOME: System.getProperty('java.home'), SIR_CACHE: cache.toString())
        variables.putAll(environment)
        def process = builder.start()
        [out: process.inputStream.text, status: process.waitFor(), err: home.resolve('err').text]
    }

    private static void pack(Path file, Manifest manifest, Map<String, byte[]> files) {
        new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(file)), manifest).withCloseable { out ->
            out.level = Deflater.NO_COMPRESSION
            files.findAll { it.key != 'META-INF/MANIFEST.MF' }.each { name, bytes ->
                out.putNextEntry(new ZipEntry(name))
                out.write(bytes)
            }
        }
    }
}
