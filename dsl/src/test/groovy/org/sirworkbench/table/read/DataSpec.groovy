package org.sirworkbench.table.read

import java.util.zip.ZipEntry
import java.util.zip.ZipOutputStream

import org.sirworkbench.ScriptSpecification

class DataSpec extends ScriptSpecification {
    static final String CLEAN = 'date,cases\n2020-03-12,1200.5\n2020-03-13,NA\n2020-03-14,3\n'
    static final String READ = "def d = data('d.csv')\n(d['time'] + d['cases']).each { println it }"
    static final List<Double> EXPECTED = [0d, 1d, 2d, 1200.5d, Double.NaN, 3d]

    def 'a file with #what reads as the clean one'() {
        given:
        folder.resolve('d.csv').bytes = text.getBytes(charset)

        expect:
        numbers(READ).toString() == EXPECTED.toString()

        where:
        what                     | charset        | text
        'nothing odd'            | 'UTF-8'        | CLEAN
        'a byte-order mark'      | 'UTF-8'        | '\uFEFF' + CLEAN
        'UTF-16 and tabs'        | 'UTF-16'       | CLEAN.replace(',', '\t').replace('\n', '\r\n')
        'German habits'          | 'windows-1252' | 'Fälle je Tag\n\nDate;Cases\n12.03.2020;1.200,5\n13.03.2020;.\n14.03.2020;3\n'
        'newest first, a total'  | 'UTF-8'        | 'date , CASES\n14 Mar 2020,3\n13 Mar 2020,\n\n12 Mar 2020,"1,200.5"\nTotal,"1,203.5"\n'
        'spaces, times of day'   | 'UTF-8'        | '# cases\ndate cases\n2020-03-12T17:00:00  1200.5\n2020-03-13T18:00:00 NA\n2020-03-14T17:00:00 3\n'
    }

    def 'a workbook #what reads as the clean file'() {
        given:
        def main = strict ? 'http://purl.oclc.org/ooxml/spreadsheetml/main' : 'http://schemas.openxmlformats.org/spreadsheetml/2006/main'
        def office = strict ? 'http://purl.oclc.org/ooxml/officeDocument/relationships' : 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
        def relations = { type, targets ->
            def each = targets.indexed(1).collect { id, target -> "<Relationship Id='r$id' Type='$office/$type' Target='$target'/>" }
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>${each.join()}</Relationships>"
        }
        def kinds = ['workbook': 'sheet.main', 'worksheets/sheet1': 'worksheet', 'styles': 'styles'].collect { part, kind ->
            "<Override PartName='/xl/${part}.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.$kind+xml'/>"
        }
        def header = [A: 'date', B: 'cases'].collect { column, name -> "<c r='${column}1' t='inlineStr'><is><t>$name</t></is></c>" }
        def sheet = { values ->
            def rows = values.indexed(2).collect { row, value ->
                def date = iso ? "t='d'><v>2020-03-${10 + row}" : "><v>${43900 + row}"
                "<row r='$row'><c r='A$row' s='1' $date</v></c>${value ? "<c r='B$row'><v>$value</v></c>" : ''}</row>"
            }
            "<worksheet xmlns='$main'><sheetData><row r='1'>${header.join()}</row>${rows.join()}</sheetData></worksheet>"
        }
        new ZipOutputStream(folder.resolve('d.xlsx').newOutputStream()).withCloseable { zip ->
            [
                '[Content_Types].xml': "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>${kinds.join()}</Types>",
                '_rels/.rels': relations('officeDocument', ['xl/workbook.xml']),
                'xl/_rels/workbook.xml.rels': relations('worksheet', ['worksheets/sheet1.xml', 'worksheets/sheet2.xml']),
                'xl/workbook.xml': "<workbook xmlns='$main' xmlns:r='$office'><sheets><sheet name='Old' sheetId='2' state='hidden' r:id='r2'/><sheet name='Flu' sheetId='1' r:id='r1'/></sheets></workbook>",
                'xl/styles.xml': "<styleSheet xmlns='$main'><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>",
                'xl/worksheets/sheet1.xml': sheet([1200.5, null, 3]),
                'xl/worksheets/sheet2.xml': sheet([7, 8]),
            ].each { name, text ->
                zip.putNextEntry(new ZipEntry(name))
                zip.write(text.bytes)
            }
        }

        expect: 'the hidden sheet is read only by name'
        numbers(READ.replace('d.csv', 'd.xlsx')).toString() == EXPECTED.toString()
        numbers("println data('d.xlsx', sheet: 'Old')['cases'].sum()") == [15d]

        where:
        what                  | strict | iso
        'of the usual kind'   | false  | false
        'with ISO date cells' | false  | true
        'in Strict OOXML'     | true   | true
    }

    def 'it refuses #what'() {
        given:
        file('d.csv', text)

        expect:
        refusal(READ).contains(message)

        where:
        what                    | text                                          | message
        'dates read either way' | 'date,cases\n03/04/2020,1\n04/04/2020,2\n'    | 'dates:'
        'an unclear point'      | 'day;cases\n1;1.234\n2;2.345\n'               | 'decimal:'
        'a bad cell'            | 'day,cases\n1,5\n2,6\n3,7x\n4,8\n'            | 'd.csv:4'
        'weeks of two years'    | 'year,week,cases\n2025,52,5\n2026,1,6\n'      | 'starts again each year'
        'a repeated time'       | 'day,cases\n1,5\n2,6\n2,7\n'                  | 'd.csv:4'
    }

    def 'it warns of #what'() {
        given:
        folder.resolve('d.csv').bytes = text.getBytes(charset)

        expect:
        run(READ).err.contains(message)

        where:
        what                 | charset        | text                               | message
        'another code page'  | 'windows-1251' | 'day,town,cases\n1,Москва,5\n'     | 'garbled'
        'dates as numbers'   | 'UTF-8'        | 'date,cases\n43902,5\n43903,6\n'   | 'day numbers'
    }

    def 'long form is filtered, and running totals become new cases'() {
        given:
        file('d.csv', 'day,town,cases\n1,A,5\n1,B,9\n2,A,12\n2,B,9\n3,A,14\n')

        expect:
        numbers("data('d.csv', where: [town: 'A'], cumulative: 'cases')['cases'].each { println it }").takeRight(2) == [7d, 2d]
    }
}
