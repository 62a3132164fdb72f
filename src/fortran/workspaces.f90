! Scratch memory that one-shot calls keep for each other, through options%workspace.
module fgt1d_workspaces
    use, intrinsic :: iso_c_binding
    use fgt1d_errors
    implicit none
    private
    public :: fgt1d_workspace_create, fgt1d_workspace_destroy

    interface
        integer(c_int) function c_create(workspace) bind(c, name="fgt1d_workspace_create")
            import
            type(c_ptr), intent(out) :: workspace
        end function

        subroutine c_destroy(workspace) bind(c, name="fgt1d_workspace_destroy")
            import
            type(c_ptr), value :: workspace
        end subroutine
    end interface

contains

    subroutine fgt1d_workspace_create(workspace, error)
        type(c_ptr), intent(out) :: workspace
        type(fgt1d_error), intent(out) :: error
        call record(c_create(workspace), error)
    end subroutine

    subroutine fgt1d_workspace_destroy(workspace)
        type(c_ptr), intent(inout) :: workspace
        call c_destroy(workspace)
        workspace = c_null_ptr
    end subroutine
end module
