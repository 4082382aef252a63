"""The public sets that the shipped models train on: whose they are, and where they come from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sclair_tf.data.converters import background, desk, forearm, pen, phones, watch, words
from sclair_tf.data.converters.tables import Converter


@dataclass(frozen=True)
class Source:
    """Files of a GitHub repository, and how they become one of our folders.

    files: their paths, or a pattern.
    digest: SHA-256 of the lines `<sha256>  <path>\\n` of those files, sorted by path.
    digest_is_of_converted: it is of the converted files instead, before they are compressed.
    other_commits: of the files that come from another commit than the rest.
    modules: what `convert` needs of the [data] extra.
    """

    repository: str
    commit: str
    files: tuple[str, ...] | str
    digest: str
    convert: Converter
    digest_is_of_converted: bool = False
    other_commits: Mapping[str, str] = field(default_factory=dict)
    modules: tuple[str, ...] = ()


@dataclass(frozen=True)
class PublicSet:
    """source: None for band and noraxon, which are used as published; see `sources`."""

    credit: str
    licence: str
    megabytes: int
    source: Source | None = None


_UNSTATED = "none stated"
_EVERYDAY_PEOPLE = sorted(set(range(1600, 1651)) - {1629, 1637, 1638, 1639, 1640})

SETS = {
    "band": PublicSet(
        "T. Yanay and E. Shmueli (2020), Air-writing recognition using smart-bands, Pervasive and "
        "Mobile Computing 66, 101183; published in ayushayt/SCLAiR",
        _UNSTATED,
        160,
    ),
    "noraxon": PublicSet(
        "A. Tripathi, A. K. Mondal, L. Kumar and Prathosh A. P. (2022), SCLAiR: Supervised "
        "contrastive learning for user and device independent airwriting recognition, IEEE Sensors "
        "Letters, arXiv:2111.12938; published in ayushayt/SCLAiR",
        _UNSTATED,
        39,
    ),
    "daily-motion": PublicSet(
        "M. Matey-Sanz, S. Casteleyn and C. Granell (2023), Dataset of inertial measurements of "
        "smartphones and smartwatches for human activity recognition, Data in Brief, 109809",
        "CC BY 4.0",
        37,
        Source(
            "GeoTecINIT/sp-sw-har-dataset",
            "1408d85a512a53861de7bc4729dee283fff2ea9d",
            "DATA/s*/*_sw.csv",
            "7d79a8a2e38f12b2e0b714efae04fdf2549303a4dfe7e1142d06163fb937aa54",
            background.daily_motion,
        ),
    ),
    "fluent-words": PublicSet(
        "M. Chen, G. AlRegib and B.-H. Juang (2016), Air-writing recognition, part II: Detection "
        "and recognition of writing activity in continuous stream of motion data, IEEE "
        "Transactions on Human-Machine Systems 46(3), 436-444",
        "BSD 2-Clause, copyright 2016 mingyu623",
        13,
        Source(
            "mingyu623/6DMG",
            "3205821b2181fd728a373b24f78b2d758b7616e1",
            "data_htk/airwriting_spot/truth/*/*.htk",
            "a7e3b3906457f311fee021b4c4b6e86202e5d64cc58be89150589b7738718c16",
            words.fluent_words,
        ),
    ),
    "everyday": PublicSet(
        "G. M. Weiss (2019), WISDM smartphone and smartwatch activity and biometrics dataset, "
        "UCI Machine Learning Repository, doi:10.24432/C5HK59",
        "CC BY 4.0 at UCI; this copy states none",
        340,
        Source(
            "chunkybubble/wisdm-51-data-analysis",
            "06b32e6e0a78c53625009a3bfc41011fb3db7fae",
            tuple(
                f"wisdm-dataset/raw/watch/{sensor}/data_{person}_{sensor}_watch.txt"
                for sensor in ("accel", "gyro")
                for person in _EVERYDAY_PEOPLE
            ),
            "284ad252247c14435a843b0eba959d209ef4b304e5bdb9fadddfe712790b7b59",
            background.everyday,
        ),
    ),
    "forearm-gestures": PublicSet(
        "Gyronics Technologies (undated), GRWD",
        _UNSTATED,
        149,
        Source(
            "GyronicsTechnologies/GRWD",
            "f63c2221f03c89e80f8b307c46f05a824b24e4b0",
            "Gyronics Dataset/*/*/*.csv",
            "8ae35c91270a90bea2819c941352299b71b77c395d116b1f2c7e95cb753538e5",
            forearm.forearm_gestures,
        ),
    ),
    "watch-letters": PublicSet(
        "ounospanas (undated), SENSED: one-shot learning gesture recognition dataset",
        _UNSTATED,
        8,
        Source(
            "ounospanas/sensed",
            "24975727789c8713026da3503c876982387f7e10",
            tuple(f"train_set/train_{writer}.csv" for writer in range(1, 26)),
            "9efbfa62bee34e154bf9a6ff35a7dc9c5dd3ac7d14f81a53d4ffad3b81595782",
            watch.watch_letters,
        ),
    ),
    "phone-digits": PublicSet(
        "computersniper (2025), Android IMU digits gesture dataset",
        "MIT",
        61,
        Source(
            "computersniper/Android-IMU-Digits-Gesture-Dataset",
            "5918ae32c9ae74d2412ec4b88ab12cbd62ff0e2c",
            "data/*.csv",
            "0c31e6dd83867e3758f132f610ca54dbc92a8f465e10535c9ab97e5b817c10a5",
            phones.phone_digits,
        ),
    ),
    "phone-letters": PublicSet(
        "Beatrice111 (undated), AirGestureClassifier",
        _UNSTATED,
        15,
        Source(
            "Beatrice111/AirGestureClassifier",
            "edc46b2224fb5d506f3f88d7243c2d2291289484",
            tuple(f"data/user{writer}.py" for writer in range(1, 11)),
            "b0750aa026c21712fcb58727fe224280bc57611d01a68112233cb9ae9b1aeb24",
            phones.phone_letters,
            digest_is_of_converted=True,  # they keep every number of the source
            other_commits={
                "data/user8.py": "d041984f64aa67adc31ed2045a3e3ea22d95b6d6",
                "data/user10.py": "412a21a1f84dde01b8d2bfaf140e6792e2209ce7",
            },
        ),
    ),
    "pen-letters": PublicSet(
        "CognitiveModeling (undated), DigiLeTs",
        _UNSTATED,
        34,
        Source(
            "CognitiveModeling/DigiLeTs",
            "477ca92bac3325eae420f54a8b3b1a2284a6484f",
            "data/preprocessed/complete/*_preprocessed",
            "052464402fb4a6e0dcf7b8ee6f77f74ab0e6247173f2b6a0b4b62822d2b4e71b",
            pen.pen_letters,
        ),
    ),
    "desk-work": PublicSet(
        "Goethe University Frankfurt (2024), HA24",
        _UNSTATED,
        51,
        Source(
            "tiefseezeitung/har-sensor-cls",
            "2979b176425b536982f21e86c4f69a7e18475b70",
            "HA24/study24_seq/[ag][cy][cr]_w/*.parquet",  # acc_w and gyr_w
            "8521ab11644a7432dea6c9a23d21a079a6a0273b26f2213b16b0c26b8e7b4b25",
            desk.desk_work,
            modules=("pyarrow",),
        ),
    ),
}
