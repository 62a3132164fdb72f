#!/bin/bash
# The tarball and the .deb hold what an installation does, and work once unpacked.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

listing() { (cd "$1" && find . -printf '%p %y %l\n' | sort); }

check_unpacked() {
    diff <(listing "$prefix") <(listing "$1")
    find "$1" ! -type l \( ! -perm -o=r -o -perm /go=w \) | expect_none "wrong permissions"
    grep -rIlF -e "$build" -e "$(cached CMAKE_HOME_DIRECTORY)/" "$1" >traces || [ $? = 1 ]
    expect_none "these name the build or the source" <traces
    if [ -e "$build/fgt1d" ]; then
        "$1/bin/fgt1d" info
        [ -s "$1/share/man/man1/fgt1d.1" ] || fail "there is no man page"
    fi
    "${CC:-cc}" "$examples/heat.c" -I"$1/include" -L"$1${libdir#"$prefix"}" -lfgt1d -lm -o heat
    LD_LIBRARY_PATH=$1${libdir#"$prefix"} ./heat
}

# For any other generator CPack would first run the build, which other tests are using.
(umask 077 && cpack --config "$build/CPackConfig.cmake" -B . -D CPACK_CMAKE_GENERATOR=Ninja)
mkdir tarball
tar -xpf fgt1d-*.tar.gz -C tarball --strip-components=1
check_unpacked tarball

if ! command -v dpkg-shlibdeps file || [ ! -e /etc/debian_version ]; then
    echo "skipped: the .deb, which needs Debian's dpkg-dev and file"
    exit
fi
dpkg-deb --raw-extract fgt1d_*.deb deb
[ ! -e "$build/fgt1d" ] || gunzip deb/usr/share/man/man1/fgt1d.1.gz
check_unpacked deb/usr
dpkg-deb --contents fgt1d_*.deb | awk '$2 != "root/root"' | expect_none "files are not root's"
grep ldconfig deb/DEBIAN/postinst
grep ldconfig deb/DEBIAN/postrm
for library in $libraries; do grep "^lib$library 0 fgt1d" deb/DEBIAN/shlibs; done

# Depends names the package that owns each system library that is needed, and no other.
needed() {
    find deb/usr -type f \( -name 'lib*.so.*' -o -path '*/bin/*' \) -exec readelf -d {} + |
        sed -En '/libfgt1d/d; s|.*NEEDED.*\[(.*)\]|*/\1|p'
}
owners() { xargs dpkg-query --search | sed -n "s/:$(dpkg --print-architecture): .*//p"; }
depends() { dpkg-deb --field fgt1d_*.deb Depends | tr , '\n' | awk '{print $1}'; }
diff <(needed | sort -u | owners | sort -u) <(depends | sort -u)
depends | grep -x libc6
