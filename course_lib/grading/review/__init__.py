"""The pages about a whole class: `overview` for the next lecture, and `similar` for the teacher.

Both are made from the stored results alone, one student at a time, and neither changes a mark.
"""
