#!/bin/sh
# branch.sh FOLDER VERSION: commits the folder to the local branch `library`, and tags that commit.
# It has an index of its own, so the work tree and what is staged stay as they are.
set -eu
folder=$(cd "$1" && pwd) version=$2 tag=library-v$2

refuse() {
    echo "library-branch: $*" >&2
    exit 1
}

[ -e .git ] || refuse 'this needs a git checkout'
! git worktree list --porcelain | grep -q -x 'branch refs/heads/library' ||
    refuse 'the branch library is checked out, and would change under that work tree'
GIT_DIR=$(git rev-parse --absolute-git-dir) GIT_INDEX_FILE=$folder.index
export GIT_DIR GIT_INDEX_FILE
rm -f "$GIT_INDEX_FILE"
git -C "$folder" --work-tree=. -c core.autocrlf=false add --all --force
tree=$(git write-tree)
rm "$GIT_INDEX_FILE"

# People pin a tag, so it never moves.
if tagged=$(git rev-parse -q --verify "refs/tags/$tag^{tree}"); then
    [ "$tagged" = "$tree" ] || refuse "$tag holds other files: raise the version, or delete that tag if it was never pushed"
    git rev-parse -q --verify refs/heads/library >/dev/null || git update-ref refs/heads/library "$tag^{commit}"
    echo "$tag is up to date."
    exit
fi

# In a fresh clone the branch goes on from the one that was published.
parent=$(git rev-parse -q --verify refs/heads/library || git rev-parse -q --verify refs/remotes/origin/library || true)
commit=$(git commit-tree ${parent:+-p "$parent"} -m "orthofit $version" "$tree")
git update-ref refs/heads/library "$commit"
git update-ref "refs/tags/$tag" "$commit"
echo "Committed to the branch library, as $tag. To publish: git push origin library $tag"
