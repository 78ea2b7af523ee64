"""`compare A B …` says for each two boards whether KiCad saves them alike.
`show BOARD REFERENCE` prints a footprint's value, and its place in nanometres.
`save BOARD X …` saves a footprint for each number, named by its index, whose model is turned by it."""

import re
import sys

import pcbnew


def content(path):
    pcbnew.LoadBoard(path).Save(path + ".saved")
    with open(path + ".saved", encoding="utf-8") as saved:
        # Items that lack an identifier get a random one, and are saved in the order of those.
        return sorted(re.sub(r"\(tstamp [-0-9a-f]+\)", "", saved.read()).splitlines())


command, *arguments = sys.argv[1:]
if command == "compare":
    for original, copy in zip(arguments[::2], arguments[1::2]):
        print("same" if content(original) == content(copy) else copy)
elif command == "save":
    board = pcbnew.CreateEmptyBoard()
    for index, number in enumerate(arguments[1:]):
        footprint, model = pcbnew.FOOTPRINT(board), pcbnew.FP_3DMODEL()
        footprint.SetFPID(pcbnew.LIB_ID("", str(index)))
        model.m_Filename, model.m_Rotation.x = "part.step", float(number)
        footprint.Add3DModel(model)
        board.Add(footprint)
    board.Save(arguments[0])
else:
    board = pcbnew.LoadBoard(arguments[0])
    footprint = board.FindFootprintByReference(arguments[1])
    print(footprint.GetValue(), footprint.GetPosition().x, footprint.GetPosition().y)
