import pytest

from sclair_tf.cli import main


@pytest.fixture(scope="session")
def own_run(own_folder, tmp_path_factory):
    """A run on `own_folder`, with its int8 export beside model.keras."""
    run = tmp_path_factory.mktemp("run")
    assert (
        main(
            [
                "train",
                str(own_folder),
                "--epochs",
                "5",
                "--from-scratch",
                "--no-score",
                "-o",
                str(run),
            ]
        )
        == 0
    )
    export = ["export", run / "model.keras", "--data", own_folder, "-o", run / "model.tflite"]
    assert main(list(map(str, export))) == 0
    return run
