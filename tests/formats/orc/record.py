"""Has Spark write the files of files/, and read the cases of recorded.jsonl.

Run `npm run oracle` once, then `.oracle/venv/bin/python tests/formats/orc/record.py`.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
FILES = HERE / "files"
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent.parent))
from sources.record import read, start  # noqa: E402

NESTED = "1 AS {}, named_struct('x', 2, 'y', named_struct('p', 3, 'q', 4)) AS {}, array(named_struct('x', 5)) AS {}"
QUERIES = {
    "nested.orc": "SELECT " + NESTED.format("a", "s", "l"),
    "numbered.orc": "SELECT " + NESTED.format("_col0", "_col1", "_col2"),
    "colours.orc": "SELECT 1 AS _color, 2 AS _colour",
    "leftovers/2.orc": "SELECT 1 AS a",
}
# Long runs of literals, long matches, and matches at each range of distances.
LZO = """SELECT id, concat(md5(string(id % 1200)), repeat('a', id % 400 div 399 * 700), id % 7) AS text,
  id % 3 AS few FROM range(2600)"""


def save(spark, name, query, options={}):
    (FILES / name).parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        spark.sql(query).coalesce(1).write.options(**options).orc(folder, "overwrite")
        shutil.copy(next(Path(folder).glob("part-*")), FILES / name)


def save_without_columns(spark, name):
    orc, hadoop, path = spark._jvm.org.apache.orc, spark._jvm.org.apache.hadoop, FILES / name
    options = orc.OrcFile.writerOptions(hadoop.conf.Configuration()).overwrite(True)
    options.setSchema(orc.TypeDescription.fromString("struct<>"))
    orc.OrcFile.createWriter(hadoop.fs.Path(str(path)), options).close()
    path.with_name(f".{path.name}.crc").unlink()


def record(spark):
    file = HERE / "recorded.jsonl"
    cases = [json.loads(line) for line in file.read_text().split("\n") if line]
    for case in cases:
        session = spark.newSession()
        for key, value in case.get("settings", {}).items():
            session.conf.set(key, value)
        case["spark"] = read(session, FILES / case["file"], "orc", case)
    file.write_text("".join(json.dumps(case) + "\n" for case in cases))


if __name__ == "__main__":
    root = start()
    for name, query in QUERIES.items():
        save(root, name, query)
    save(root, "lzo.orc", LZO, {"compression": "lzo", "orc.dictionary.key.threshold": 0})
    (FILES / "leftovers/0.orc").write_bytes(b"")
    save_without_columns(root, "leftovers/1.orc")
    record(root)
